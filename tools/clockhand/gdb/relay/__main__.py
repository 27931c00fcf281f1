"""What gdb starts, with the run's folder for an argument."""
import json
import sys
from pathlib import Path

from ..kernel import Kernel
from ..setup import Outcome
from .cpu import Cpu
from .link import Closed, Link
from .server import Server


def main(folder: Path) -> None:
    gdb = Link(sys.stdin.fileno(), sys.stdout.fileno())
    try:
        outcome = Outcome(folder)
        cpu = Cpu(folder / "qemu.socket", gdb, outcome)
        kernel = Kernel(json.loads((folder / "layout.json").read_text()), cpu.read)
        Server(gdb, cpu, kernel, folder, outcome).serve()
    except (Closed, FileNotFoundError):  # the launcher removes the folder when it ends
        pass


main(Path(sys.argv[1]))
