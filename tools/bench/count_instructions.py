"""Counts the guest instructions that each of the kernel's functions runs, from QEMU's own log.

    python3 tools/bench/count_instructions.py OPERATIONS [OPTIONS OF RUN] 'COMMAND LINE'

prints each function's count divided by OPERATIONS. It takes about a second a million.
"""
import bisect
import collections
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
KERNEL_RANGE = "0xc0000000..0xffffffff"
ROWS = 30


def functions() -> tuple[list[int], list[str]]:
    listing = subprocess.run(["nm", "-n", ROOT / "build/kernel.elf"], capture_output=True,
                             text=True, check=True).stdout
    symbols = [line.split() for line in listing.splitlines()]
    kept = [(int(address, 16), name.split(".")[0]) for address, kind, name in symbols
            if kind in "tT" and not name.startswith(".")]
    return [address for address, _ in kept], [name for _, name in kept]


def count_by_address(arguments: list[str]) -> collections.Counter[bytes]:
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log")
        os.mkfifo(log)
        tracing = f"-singlestep -d exec,nochain -dfilter {KERNEL_RANGE} -D {log}"
        with subprocess.Popen([ROOT / "clockhand", "run", "--qemu", tracing, *arguments]), \
                open(log, "rb") as lines:
            return collections.Counter(line.split(b"/")[1] for line in lines
                                       if line.startswith(b"Trace"))


def main() -> None:
    operations, by_address = int(sys.argv[1]), count_by_address(sys.argv[2:])
    addresses, names = functions()
    by_function: collections.Counter[str] = collections.Counter()
    for address, count in by_address.items():
        by_function[names[bisect.bisect(addresses, int(address, 16)) - 1]] += count
    for name, count in [*by_function.most_common(ROWS), ("all", by_function.total())]:
        print(f"{count / operations:10.1f}  {name}")


if __name__ == "__main__":
    main()
