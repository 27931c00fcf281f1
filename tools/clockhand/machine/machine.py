"""A running emulator and the lines to it. It never outlives its `with` block."""
import contextlib
import re
import shutil
import signal
import socket
import subprocess
from pathlib import Path
from typing import Iterator, Optional, Sequence

from ..base import cleanup
from ..base.errors import need_program
from . import monitor
from .time_limit import TimeLimit

SERIAL_LOG = "serial.log"


def escaped(path: Path) -> str:
    """PATH as a value in one of QEMU's options."""
    return str(path).replace(",", ",,")


def tether() -> list[str]:
    """Before a command, this sees that not even a SIGKILL of the launcher leaves it behind."""
    return ["setpriv", "--pdeathsig", "KILL"] if shutil.which("setpriv") else []


def _end(emulator: "subprocess.Popen[bytes]") -> None:
    emulator.kill()
    emulator.wait()


class Machine:
    running: set["Machine"] = set()
    shutting_down = False

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.resources = contextlib.ExitStack()
        self.far_ends: list[socket.socket] = []
        self.inherited: list[int] = []  # the descriptors that the emulator is given
        self.process: Optional[subprocess.Popen[bytes]] = None
        self.time_limit = TimeLimit()
        self.timed_out = False
        self.messages: Optional[socket.socket] = None
        self.events: Optional[socket.socket] = None  # if someone watches
        self.keys: Optional[socket.socket] = None  # if someone types
        self.monitor: Optional[socket.socket] = None  # QEMU's
        self.has_greeted = False
        self.whereabouts: Optional[monitor.Whereabouts] = None  # at the time-out

    def __enter__(self) -> "Machine":
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        Machine.running.discard(self)
        self.resources.close()

    def new_pair(self) -> tuple[socket.socket, socket.socket]:
        near, far = socket.socketpair()
        return self.resources.enter_context(near), self.resources.enter_context(far)

    def new_line(self) -> tuple[socket.socket, int]:
        """Our end of a new line, and the descriptor under which the emulator will have its own."""
        near, far = self.new_pair()
        self.far_ends.append(far)
        self.inherited.append(far.fileno())
        return near, far.fileno()

    def start(self, command: Sequence[str], package: str, timeout: Optional[float],
              folder: Optional[Path] = None, environment: Optional[dict[str, str]] = None) -> None:
        need_program(command[0], package)
        with open(self.folder / "emulator.log", "wb") as log:
            self.process = self.resources.enter_context(cleanup.held(lambda: subprocess.Popen(
                [*tether(), *command], stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                pass_fds=self.inherited, start_new_session=True, cwd=folder, env=environment),
                _end))
        Machine.running.add(self)
        if Machine.shutting_down:
            self.kill()
        if timeout is not None:
            self.time_limit.start(timeout, self.process.pid, self._time_out)
            self.resources.callback(self.time_limit.cancel)

    def _time_out(self) -> None:
        self.timed_out = True
        if self.monitor and self.has_greeted and self.process:
            self.process.send_signal(signal.SIGCONT)  # it is paused while it waits for input
            self.whereabouts = monitor.whereabouts(self.monitor)
        self.kill()

    def kill(self) -> None:
        if self.process:
            self.process.kill()

    @staticmethod
    def kill_all() -> None:
        """Also those that other threads are about to start."""
        Machine.shutting_down = True
        for machine in list(Machine.running):
            machine.kill()

    def is_alive(self) -> bool:
        return self.process is not None and self.process.poll() is None

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        assert self.process
        self.process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self.process.send_signal(signal.SIGCONT)

    def wait_for_exit(self) -> None:
        """Lets it finish its own logs."""
        assert self.process
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(5)

    def last_words(self) -> str:
        """The UEFI loader's complaint if it made one, or else the emulator's."""
        with contextlib.suppress(FileNotFoundError):
            serial = (self.folder / SERIAL_LOG).read_text(errors="replace")
            if complaint := re.search(r"clockhand: (.*)", serial):
                return complaint[1]
        return (self.folder / "emulator.log").read_text(errors="replace").strip()[-2000:]
