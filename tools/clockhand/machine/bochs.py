"""Boots a job in Bochs, from a GRUB CD. Bochs checks segment limits, which QEMU does not."""
import contextlib
import os
import select
import socket
import threading
from pathlib import Path
from typing import Callable

from ..base.errors import Failure
from ..base.values import MIB
from . import images
from .job import Job
from .machine import Machine
from .settings import kernel_options, number

REAL_TIME_SPEED = 20_000_000  # instructions a second: few enough for most hosts to keep up
ROM_FOLDERS = [Path(prefix, "share/bochs") for prefix in ("/usr", "/usr/local", "/opt/homebrew")]
LIBRARIES = Path("/usr/lib")

CONFIGURATION = """\
megs: {memory}
romimage: file="{bios}", options=fastboot
vgaromimage: file="{video_bios}"
display_library: term
cpu: model=core2_penryn_t9600, ips={speed}, reset_on_triple_fault=0
clock: sync={sync}, time0=946684800
ata0-master: type=cdrom, path=image, status=inserted
boot: cdrom
parport1: enabled=1, file={messages}
parport2: enabled=1, file={events}
com1: enabled=1, {keys}
com2: enabled=1, mode=term, dev={answers}
speaker: enabled=0
sound: driver=dummy
log: -
panic: action=fatal
error: action=ignore
info: action=ignore
"""


def _rom(name: str, package: str) -> Path:
    for folder in ROM_FOLDERS:
        if (folder / name).exists():
            return folder / name
    raise Failure(f"Bochs's {name} is not installed: install the packages bochs, bochs-term "
                  f"and {package}")


def _check_display() -> None:
    """Of Debian's displays, only this one needs no window and opens no network port."""
    for folder in LIBRARIES.glob("*/bochs/plugins"):
        if not (folder / "libbx_term_gui.so").exists():
            raise Failure("Bochs has no display for terminals: install the package bochs-term")


class _Lines:
    """Bochs opens files by name, and cannot open a socket so. Threads join its pipes to ours."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._their_ends = contextlib.ExitStack()
        self._outputs: dict[int, socket.socket] = {}
        self._threads: list[threading.Thread] = []

    def _name(self, ours: int, theirs: int) -> str:
        self._machine.resources.callback(os.close, ours)
        self._their_ends.callback(os.close, theirs)
        self._machine.inherited.append(theirs)
        return f"/dev/fd/{theirs}"

    def output_to(self, line: socket.socket) -> str:
        """The name of a file for Bochs to write. Those asked for first are passed on first."""
        read_end, write_end = os.pipe()
        self._outputs[read_end] = line
        return self._name(read_end, write_end)

    def input_from(self, line: socket.socket) -> str:
        read_end, write_end = os.pipe()

        def pass_on() -> None:
            while data := line.recv(select.PIPE_BUF):
                os.write(write_end, data)

        self._add_thread(pass_on)
        return self._name(write_end, read_end)

    def _pass_outputs(self) -> None:
        """Takes the last line's bytes first: all that came before them is then in the other."""
        while True:
            select.select(list(self._outputs), [], [])
            taken = {pipe: os.read(pipe, MIB) for pipe in reversed(self._outputs)
                     if select.select([pipe], [], [], 0)[0]}
            for pipe, data in reversed(taken.items()):
                self._outputs[pipe].sendall(data)
            if not any(taken.values()):
                for line in self._outputs.values():
                    line.shutdown(socket.SHUT_WR)
                return

    def _add_thread(self, work: Callable[[], None]) -> None:
        def run() -> None:
            with contextlib.suppress(OSError):  # either end may go away
                work()

        self._threads.append(threading.Thread(target=run, daemon=True))

    def _stop(self) -> None:
        """The threads must end before their descriptors close, and another run is given those."""
        for line in (self._machine.messages, self._machine.events, self._machine.keys):
            if line:
                line.shutdown(socket.SHUT_RDWR)
        for thread in self._threads:
            thread.join()

    def start(self) -> None:
        """Once Bochs has its ends."""
        self._their_ends.close()
        self._add_thread(self._pass_outputs)
        for thread in self._threads:
            thread.start()
        self._machine.resources.callback(self._stop)


def _connect(lines: _Lines, machine: Machine, job: Job, watched: bool) -> dict[str, str]:
    """The configuration's names for the lines."""
    names = {"events": os.devnull, "keys": "mode=null"}
    if watched:
        machine.events, far = machine.new_pair()
        names["events"] = lines.output_to(far)
    if job.terminal:
        machine.keys, far = machine.new_pair()
        names["keys"] = f"mode=term, dev={lines.input_from(far)}"
    machine.messages, far = machine.new_pair()
    return {**names, "messages": lines.output_to(far), "answers": lines.input_from(far)}


def boot(machine: Machine, job: Job, watched: bool, programs: Path, memory_mib: int) -> None:
    _check_display()
    roms = {"bios": _rom("BIOS-bochs-latest", "bochsbios"),
            "video_bios": _rom("VGABIOS-lgpl-latest", "vgabios")}
    real_time = job.settings["icount"] == "off"
    speed = REAL_TIME_SPEED if real_time else 10**9 >> number(job.settings, "icount")
    options = kernel_options(job.settings, job.terminal)
    # Of two values the later counts. Bochs's cycle counter counts instructions.
    images.write_iso(machine.folder / "image", job.kernel, programs,
                     f"greet=on launcher-ports=on {options} cycles-per-ms={speed // 1000}",
                     menu=False)
    lines = _Lines(machine)
    (machine.folder / "bochsrc").write_text(CONFIGURATION.format(
        memory=memory_mib, speed=speed, sync="slowdown" if real_time or job.terminal else "none",
        **roms, **_connect(lines, machine, job, watched)))
    # Debian's Bochs starts in its debugger, and comes back to it at a triple fault.
    (machine.folder / "commands").write_text("continue\nquit\n")
    try:
        machine.start(["bochs", "-q", "-f", "bochsrc", "-rc", "commands"], "bochs", job.timeout,
                      machine.folder, {**os.environ, "TERM": "vt100"})
    finally:
        lines.start()
