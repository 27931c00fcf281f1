"""`make bench-sim`: the simulator's time and memory, beside `LC_ALL=C wc -w` on the same file."""
import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

BUILD = Path(__file__).resolve().parents[2] / "build"
REFERENCES = 10_000_000
ROUNDS = 3

# For each number of frames, the most times wc's time that a policy may take, and that opt may.
TARGETS = {100: (1, 8), 100_000: (3, 8)}


class Cost(NamedTuple):
    seconds: float
    kibibytes: int
    output: bytes


def measure(command: list[str]) -> Cost:
    """Takes the processor time, which others' load disturbs least."""
    with tempfile.NamedTemporaryFile("r") as memory:
        before = _children_time()
        # time(1) is small. A child of this process would start with Python's memory counted.
        output = subprocess.run(["/usr/bin/time", "-f%M", "-o", memory.name, *command],
                                env={**os.environ, "LC_ALL": "C"}, stdout=subprocess.PIPE,
                                check=True).stdout
        return Cost(_children_time() - before, int(memory.read()), output)


def _children_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def make_trace(path: Path, frames: int, references: int) -> str:
    with path.open("w") as trace:
        subprocess.run([BUILD / "make-trace", str(frames), str(references)], stdout=trace,
                       check=True)
    return str(path)


def compare(folder: Path, frames: int) -> bool:
    """Prints a row for each policy, and says whether all met their targets."""
    whole = make_trace(folder / "whole", frames, REFERENCES)
    half = make_trace(folder / "half", frames, REFERENCES // 2)
    usual, for_opt = TARGETS[frames]
    rows = [("fifo", "fifo", usual), ("clock", "clock", usual), ("lru", "lru", usual),
            ("wsclock", f"wsclock --tau {10 * frames} --tick {10 * frames}", usual),
            ("opt", "opt", for_opt),
            ("lru curve", f"lru --frames {frames // 100}-{frames}:{frames // 100}", None)]
    commands = [[str(BUILD / "clockhand-sim"), "sim", "--json", "--input", "string",
                 "--frames", str(frames), "--policy", *options.split()] for _, options, _ in rows]
    # Each round runs them all, so that a busy moment does not fall on one alone.
    rounds = [[measure([*command, whole]) for command in [["wc", "-w"], *commands]]
              for _ in range(ROUNDS)]
    best: list[Cost] = [min(tries) for tries in zip(*rounds)]
    baseline, *costs = best
    counting = baseline.seconds
    all_met = True

    print(f"\n{frames:,} frames; wc -w takes {counting:.3f} s")
    print("policy      faults  seconds  x wc  target  MiB  MiB at half the length")
    for (name, _, target), command, cost in zip(rows, commands, costs):
        shorter = measure([*command, half])
        rate = json.loads(cost.output.splitlines()[-1])["fault_rate"]
        is_met = target is None or cost.seconds <= target * counting
        all_met = all_met and is_met
        print(f"{name:10} {rate:7.1%} {cost.seconds:8.3f} {cost.seconds / counting:5.2f} "
              f"{target or '-':>7} {cost.kibibytes / 1024:4.0f} {shorter.kibibytes / 1024:4.0f}"
              f"{'' if is_met else '  MISSED'}", flush=True)
    return all_met


def main() -> int:
    print(f"{REFERENCES:,} references, processor time, the best of {ROUNDS} rounds")
    with tempfile.TemporaryDirectory() as folder:
        return 0 if all([compare(Path(folder), frames) for frames in TARGETS]) else 1


if __name__ == "__main__":
    sys.exit(main())
