"""`make bench-growth`: host time and memory at a usual size of each limit, and at ten times it."""
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Callable

CLOCKHAND = Path(__file__).resolve().parents[2] / "clockhand"


def write(name: str, text: str, times: int = 1) -> str:
    with open(name, "w") as file:
        file.writelines(text for _ in range(times))
    return name


def many_files(count: int) -> list[object]:
    names = [write(f"file{number}", "text\n") for number in range(count)]
    return ["run", *(f"--add={name}" for name in names), "cat " + " ".join(names)]


# What grows, its usual size, and the command for a size.
CASES: list[tuple[str, int, Callable[[int], list[object]]]] = [
    ("processes", 100, lambda n: ["run", "--swap", "128M", "--copies", n, "thrash 4 2"]),
    ("frames, all in use", 2560, lambda n: ["run", "--frames", n, "--swap", "200M",
                                            f"scan {n * 5 // 4} 1"]),
    ("MiB of swap, all in use", 16, lambda n: ["run", "--swap", f"{n}M", "hog"]),
    ("arguments", 3000, lambda n: ["run", "true" + " x" * n]),
    ("added files", 100, many_files),
    ("MiB of one file", 4, lambda n: ["run", "--add", write("big", "x" * 2**20, n), "cat big"]),
    ("runs in a list", 5, lambda n: ["run", "--seed", f"1-{n}", "true"]),
    ("millions of references", 2, lambda n: [
        "sim", "--frames", 100,
        write("trace", "".join(f"{page * page % 997}\n" for page in range(1000)), n * 1000)]),
]


def cost(words: list[object]) -> tuple[float, float]:
    """Processor seconds in all, and the MiB of the largest process."""
    child = subprocess.Popen([str(CLOCKHAND), *map(str, words)], stdin=subprocess.DEVNULL,
                             stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: clockhand {' '.join(map(str, words))[:200]}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    print("| what | sizes | seconds | MiB |\n| --- | --: | --: | --: |")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, size, command in CASES:
            (time, memory), (more_time, more_memory) = cost(command(size)), cost(command(10 * size))
            print(f"| {name} | {size:,} and {10 * size:,} | {time:.1f} and {more_time:.1f} "
                  f"| {memory:.0f} and {more_memory:.0f} |", flush=True)


if __name__ == "__main__":
    main()
