"""What gdb starts, with the run's folder for an argument."""
import json
import sys
from pathlib import Path

from vm.kernel import Kernel
from vm.relay.cpu import Cpu
from vm.relay.link import Closed, Link
from vm.relay.server import Server
from vm.setup import Outcome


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
