"""`make coverage`: which lines of mm/ the tests reach in the booted kernel.

QEMU logs each block of code when it first runs it, and the line table of an unoptimised kernel says
which lines those are. The arguments go to pytest.
"""
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from tests.support import altered
from tests.support.guest import ROOT

LEAST_PERCENT = 95
TESTS = ["tests/kernel/test_stress.py", "tests/kernel/test_injected_faults.py",
         "tests/kernel/test_mistakes.py", "tests/sim/test_sim_kernel.py"]


def addresses_by_line(kernel):
    listing = subprocess.run(["objdump", "-dl", "--no-show-raw-insn", kernel], check=True,
                             capture_output=True, text=True).stdout
    lines, place = defaultdict(set), None
    for text in listing.splitlines():
        if source := re.match(r"/.*?(?:/(mm/[\w/]+\.[ch]))?:(\d+)", text):
            place = (source[1], int(source[2])) if source[1] else None
        elif text.endswith(">:"):
            place = None
        elif place and (instruction := re.match(r"([0-9a-f]{8}):", text)):
            lines[place].add(instruction[1])
    for file, number in lines:
        assert number <= (ROOT / file).read_text().count("\n"), f"{file} has no line {number}"
    return lines


def addresses_run(logs):
    return {address for log in logs.iterdir()
            for address in re.findall(r"(?m)^0x([0-9a-f]{8}):", log.read_text())}


def main(tests):
    with tempfile.TemporaryDirectory() as name:
        folder, logs = Path(name), Path(name, "logs")
        altered.copy_tree(folder)
        logs.mkdir()
        with open(folder / "kernel/build.mk", "a") as rules:
            # With DWARF 5, objdump 2.40 gives a header's lines to the file that includes it.
            rules.write("KERNEL_CFLAGS += -O0 -gdwarf-4\n")
        kernel = altered.build_kernel(folder, "KERNEL_LTO=")
        logging = f"-d in_asm -dfilter 0xc0100000..0xc01fffff -D {logs}/%d"
        subprocess.run([sys.executable, "-m", "pytest", "-q", "-n", "auto", "--tb=line", *tests],
                       cwd=folder, env={**os.environ, "CLOCKHAND_QEMU": logging}, check=True)
        lines, reached = addresses_by_line(kernel), addresses_run(logs)
    missed = defaultdict(list)
    for (file, number), addresses in sorted(lines.items()):
        if addresses.isdisjoint(reached):
            missed[file].append(number)
    for file, numbers in missed.items():
        print(f"{file}: not reached:", *numbers)
    count = len(lines) - sum(map(len, missed.values()))
    print(f"mm/: {count:,} of {len(lines):,} lines reached, {100 * count / len(lines):.1f}%")
    return 100 * count <= LEAST_PERCENT * len(lines)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or TESTS))
