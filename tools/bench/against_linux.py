"""`make bench`: the same programs on Clockhand and on Debian's Linux, under the same QEMU.

It prints the tables of docs/performance.md. Leave the machine otherwise idle.
"""
import argparse
import json
import statistics
import tempfile
import time
from typing import Any, Callable, Collection, Iterable, Sequence

from . import pages_read
from .common import ROOT, RUN_LINUX, VMBENCH, output_of, print_table

REPEATS = 5  # of anything timed on the host

IN_MEMORY = {"system call": "syscall", "zero fill": "zero 512", "copy-on-write": "cow 256",
             "fork, exit and wait": "fork", "process switch": "switch"}
SWAPPING = {"swap, cyclic": "swap 2048 5", "hot and cold": "hotcold 512 2048 5"}
THRASHING = {"four thrashers, `--load-control off`": "thrash 4 512 60"}
SWAPPING_FRAMES = 1024
AMPLE_FRAMES = 4096


def clockhand(*words: object) -> str:
    return output_of(ROOT / "clockhand", "run", "--timeout", 600, *words)


def on_clockhand(work: Sequence[str], frames: int, icount: str, *options: str) -> str:
    """As in run-linux, the host backs all RAM first: its own page faults are not ours to time."""
    line = "; ".join(f"vmbench {each}" for each in work)
    return clockhand("--disk-ms", 0, "--icount", icount, "--frames", frames or AMPLE_FRAMES,
                     *(["--qemu", "-mem-prealloc"] if icount == "off" else []), *options, line)


def on_linux(work: Sequence[str], frames: int, icount: str) -> str:
    return output_of(RUN_LINUX, "--icount", icount,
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


def measure_both(icount: str) -> list[float]:
    """Linux's figure and then Clockhand's, for each row.

    Linux has no load control. With it the thrashers would run in turn, and hardly fault at all.
    """
    ours = (measure(on_clockhand, IN_MEMORY.values(), 0, icount)
            + measure(on_clockhand, SWAPPING.values(), SWAPPING_FRAMES, icount)
            + measure(on_clockhand, THRASHING.values(), SWAPPING_FRAMES, icount,
                      "--load-control", "off"))
    theirs = (measure(on_linux, IN_MEMORY.values(), 0, icount)
              + measure(on_linux, (SWAPPING | THRASHING).values(), SWAPPING_FRAMES, icount))
    return [figure for pair in zip(theirs, ours) for figure in pair]


def least_cost(costs: Sequence[float]) -> float:
    """Returns the least of COSTS, because a busy host can only make a run slower.

    A cost far below the median is left out. In such a run, Linux has let the thrashers run one
    after another, and so has hardly swapped.
    """
    return min(each for each in costs if each >= statistics.median(costs) / 4)


def show_costs() -> None:
    rows = [[name] for name in (*IN_MEMORY, *SWAPPING, *THRASHING)]
    cycles = [least_cost(each) for each in samples(lambda: measure_both("off"))]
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
        seconds(lambda: output_of(RUN_LINUX, "--icount", 3, ROOT / "build/user/true")),
        seconds(lambda: output_of("make", "-C", ROOT, "demo")),
        seconds(clean_build)])
    ours, theirs, demo, build = (statistics.median(each) for each in timings)
    print_table(["from start to end", "seconds"], [
        ["Clockhand: boot, `true`, exit", f"{ours:.2f}"],
        ["Linux, likewise", f"{theirs:.1f} ({theirs / ours:.0f} times as long)"],
        ["`make demo`, once built", f"{demo:.1f}"],
        ["a clean build, `make -j2`", f"{build:.1f}"]])


def main() -> None:
    parts: dict[str, Callable[[], None]] = {
        "pages": lambda: pages_read.compare(pages_read.TINY if given.tiny else pages_read.FULL),
        "costs": show_costs, "scale": show_scaling, "runs": show_whole_runs}
    parser = argparse.ArgumentParser(prog="python3 -m tools.bench.against_linux",
                                     description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"{', '.join(parts)} (default: all)")
    parser.add_argument("--tiny", action="store_true",
                        help="run the part `pages` on two small programs, to see that it works")
    given = parser.parse_args()
    if unknown := [name for name in given.parts if name not in parts]:
        parser.error(f"there is no part {unknown[0]!r}; the parts are {', '.join(parts)}")
    for name in given.parts or parts:
        parts[name]()


if __name__ == "__main__":
    main()
