"""`make bench`: one binary on Clockhand and on Debian's Linux, under the same QEMU.

It prints the tables of docs/performance.md. Leave the machine otherwise idle.
"""
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Collection, Iterable, Sequence

ROOT = Path(__file__).resolve().parents[2]
VMBENCH = ROOT / "build/user/vmbench"
REPEATS = 5  # of anything timed on the host

IN_MEMORY = {"system call": "syscall", "zero fill": "zero 512", "copy-on-write": "cow 256",
             "fork, exit and wait": "fork", "process switch": "switch"}
SWAPPING = {"swap, cyclic": "swap 2048 5", "hot and cold": "hotcold 512 2048 5",
            "four thrashers": "thrash 4 512 60"}
SWAPPING_FRAMES = 1024
AMPLE_FRAMES = 4096


def output_of(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], stdin=subprocess.DEVNULL,
                          capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def clockhand(*words: object) -> str:
    return output_of(ROOT / "clockhand", "run", "--timeout", 600, *words)


def on_clockhand(work: Sequence[str], frames: int, icount: str, *options: str) -> str:
    """As in run-linux, the host backs all RAM first: its own page faults are not ours to time."""
    line = "; ".join(f"vmbench {each}" for each in work)
    return clockhand("--disk-ms", 0, "--icount", icount, "--frames", frames or AMPLE_FRAMES,
                     *(["--qemu", "-mem-prealloc"] if icount == "off" else []), *options, line)


def on_linux(work: Sequence[str], frames: int, icount: str) -> str:
    return output_of(ROOT / "tools/bench/run-linux", "--icount", icount,
                     *(["--frames", frames] if frames else []), VMBENCH, *" ; ".join(work).split())


def measure(system: Callable[..., str], work: Collection[str], frames: int, icount: str,
            *options: str) -> list[float]:
    """Cycles for one operation of each piece of WORK: instructions, or the host's own cycles."""
    output = system(list(work), frames, icount, *options)
    figures = [float(word) for word in output.split()[1::2]]
    if len(figures) != len(work):
        raise SystemExit(f"vmbench gave {len(figures)} figures, not {len(work)}:\n{output}")
    return figures


def samples(one_round: Callable[[], list[float]]) -> Iterable[Sequence[float]]:
    """Each figure's samples. A round takes one of each, so no slow spell of the host covers all."""
    return zip(*(one_round() for _ in range(REPEATS)))


def print_table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for row in (heads, ["---", *["--:"] * (len(heads) - 1)], *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def measure_both(icount: str) -> list[float]:
    """Linux's figure and then Clockhand's, for each row."""
    systems: list[Callable[..., str]] = [on_clockhand, on_linux]
    ours, theirs = (measure(system, IN_MEMORY.values(), 0, icount)
                    + measure(system, SWAPPING.values(), SWAPPING_FRAMES, icount)
                    for system in systems)
    ours += measure(on_clockhand, [SWAPPING["four thrashers"]], SWAPPING_FRAMES, icount,
                    "--load-control", "off")
    return [figure for pair in zip([*theirs, theirs[-1]], ours) for figure in pair]


def compare_with_linux() -> None:
    rows = [[name] for name in (*IN_MEMORY, *SWAPPING, "four thrashers, `--load-control off`")]
    cycles = [min(each) for each in samples(lambda: measure_both("off"))]  # noise only adds
    for figures in (measure_both("0"), cycles):
        for row, their, our in zip(rows, figures[::2], figures[1::2]):
            row += [f"{their:,.0f}", f"{our:,.0f}", f"{their / our:.1f}"]
    print_table(["one operation", "Linux, instructions", "Clockhand", "times fewer",
                 "Linux, host cycles", "Clockhand", "times faster"], rows)


def instructions_per_fault(frames: int, copies: int, pages: int, rounds: int) -> float:
    """All that the kernel does in the run, ticks and switches too, divided among its faults."""
    run: dict[str, Any] = json.loads(clockhand(
        "--json", "--disk-ms", 0, "--icount", 0, "--load-control", "off", "--swap", "500M",
        "--frames", frames, "--copies", copies, f"scan {pages} {rounds}"))
    return float((run["elapsed_ms"] - run["user_ms"] - run["idle_ms"]) * 1e6 / run["faults"])


def show_scaling() -> None:
    cases = {"256 frames, one process": (256, 1, 320, 30),
             "100,000 frames, one process": (100_000, 1, 125_000, 3),
             "256 frames, 200 processes": (256, 200, 20, 30),
             "4,096 frames, 200 processes": (4096, 200, 200, 5)}
    costs = [instructions_per_fault(*case) for case in cases.values()]
    print_table(["a cyclic scan in", "kernel instructions a fault", "ratio"],
                [[name, f"{cost:,.0f}", f"{cost / costs[0]:.2f}"]
                 for name, cost in zip(cases, costs)])


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def clean_build() -> None:
    with tempfile.TemporaryDirectory() as folder:
        output_of("make", "-j2", "-C", ROOT, f"BUILD={folder}")


def show_whole_runs() -> None:
    timings = samples(lambda: [
        seconds(lambda: clockhand("true")),
        seconds(lambda: output_of(ROOT / "tools/bench/run-linux", "--icount", 3,
                                  ROOT / "build/user/true")),
        seconds(lambda: output_of("make", "-C", ROOT, "demo")),
        seconds(clean_build)])
    ours, theirs, demo, build = (statistics.median(each) for each in timings)
    print_table(["from start to end", "seconds"], [
        ["Clockhand: boot, `true`, exit", f"{ours:.2f}"],
        ["Linux, likewise", f"{theirs:.1f} ({theirs / ours:.0f} times as long)"],
        ["`make demo`, once built", f"{demo:.1f}"],
        ["a clean build, `make -j2`", f"{build:.1f}"]])


if __name__ == "__main__":
    compare_with_linux()
    show_scaling()
    show_whole_runs()
