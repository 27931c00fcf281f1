#!/usr/bin/python3
"""Compares the policies on BusyBox's programs, and rewrites the table in docs/busybox.md."""
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs" / "busybox.md"
START, END = "<!-- table: tools/bench/real_programs.py -->\n", "<!-- end of table -->\n"

FRAMES = 64
LINES = 6000
POLICIES = ("fifo", "random", "clock", "enhanced-clock", "nfu", "aging", "ws", "wsclock")
PROGRAMS = {
    "sort": "sort words",
    "gzip": "gzip -c words",
    "sha256sum": "sha256sum words",
    "awk": "awk '{ n[$1]++ } END { for (word in n) print word, n[word] }' words",
}


def make_text() -> str:
    """Made-up words, a few of them common and most of them rare, as in a real text."""
    numbers = random.Random(1)
    words = ["".join(numbers.choices("etaoinshrdlucmfw", k=numbers.randint(2, 9)))
             for _ in range(5000)]
    text = numbers.choices(words, [1 / rank for rank in range(1, len(words) + 1)], k=8 * LINES)
    return "".join(" ".join(text[start:start + 8]) + "\n" for start in range(0, len(text), 8))


def output_of(*command: object) -> str:
    return subprocess.run([str(word) for word in command], stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, text=True, check=True).stdout


def busybox_package() -> Path:
    return Path(output_of(ROOT / "tools" / "fetch-i386-package", "busybox-static").strip())


def fetch_busybox() -> Path:
    return next(busybox_package().glob("**/bin/busybox"))


def measure(command: str, busybox: Path, words: Path) -> list[str]:
    """Two cells for each policy."""
    runs = [json.loads(line) for line in output_of(
        ROOT / "clockhand", "run", "--json", "--frames", FRAMES, "--policy", ",".join(POLICIES),
        "--add", busybox, "--add", words, f"busybox {command}").splitlines()]
    if len({run["output"] for run in runs}) != 1:
        sys.exit(f"{command}: the policies do not agree on its output")
    return [f"{run['faults']:,} | {run['elapsed_ms'] / 1000:,.1f}" for run in runs]


def make_table(words: Path) -> str:
    busybox = fetch_busybox()
    columns = [measure(command, busybox, words) for command in PROGRAMS.values()]
    rows = [["policy", *(f"{name} faults | s" for name in PROGRAMS)],
            ["---", *["--: | --:"] * len(PROGRAMS)],
            *([f"`{policy}`", *cells] for policy, *cells in zip(POLICIES, *columns))]
    version = " ".join((busybox_package() / "version").read_text().split())
    return "".join(f"| {' | '.join(row)} |\n" for row in rows) + (
        f"\n{FRAMES} frames ({FRAMES * 4} KiB), {words.stat().st_size // 1024} KiB of input, "
        f"{version}.\n")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        words = Path(folder) / "words"
        words.write_text(make_text())
        table = make_table(words)
    text = PAGE.read_text()
    PAGE.write_text(text[:text.index(START)] + START + f"\n{table}\n" + text[text.index(END):])
    print(table, end="")


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as error:
        sys.exit(f"{Path(error.cmd[0]).name} ended with status {error.returncode}")
