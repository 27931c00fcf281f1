"""What the parts of `make bench` share: running a command, and printing a table."""
import subprocess
from pathlib import Path
from typing import Sequence

ROOT = Path(__file__).resolve().parents[2]
VMBENCH = ROOT / "build/user/vmbench"
RUN_LINUX = ROOT / "tools/bench/run-linux"


def output_of(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], stdin=subprocess.DEVNULL,
                          capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def print_table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for row in (heads, ["---", *["--:"] * (len(heads) - 1)], *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)
