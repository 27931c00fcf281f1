"""The launcher's standard input, read only when a program asks, and the same for each run."""
import contextlib
import os
import select
import termios
import threading
from typing import Iterator

from launcher.machine import Machine

STDIN = 0


def _is_ready(seconds: float) -> bool:
    return bool(select.select([STDIN], [], [], seconds)[0])


class StandardInput:
    def __init__(self, keep: bool) -> None:
        """With KEEP, several runs can each read all of it."""
        self._keep = keep
        self._blocks: dict[int, bytes] = {}
        self._lock = threading.Lock()

    def block(self, number: int, size: int, machine: Machine) -> bytes:
        with self._lock:
            if number in self._blocks:
                return self._blocks[number]
            block = self._read(size, machine)
            if self._keep:
                self._blocks[number] = block
            return block

    @staticmethod
    def _read(size: int, machine: Machine) -> bytes:
        """A whole block, however a pipe cuts it up, so that a run repeats; of a terminal, a line."""
        block = b""
        with contextlib.suppress(OSError):  # a closed input is an empty one
            while len(block) < size and not (block and os.isatty(STDIN)):
                if not _is_ready(0):
                    with machine.paused():  # the kernel spins while it waits
                        while machine.is_alive() and not _is_ready(0.1):
                            pass
                more = os.read(STDIN, size - len(block)) if machine.is_alive() else b""
                if not more:
                    break
                block += more
        return block


@contextlib.contextmanager
def keys_passed_through() -> Iterator[None]:
    """The kernel echoes, edits lines and acts on Ctrl-C, so the terminal must not."""
    before = termios.tcgetattr(STDIN)
    during = termios.tcgetattr(STDIN)
    during[3] &= ~(termios.ICANON | termios.ECHO | termios.ISIG | termios.IEXTEN)
    during[6][termios.VMIN], during[6][termios.VTIME] = 1, 0
    termios.tcsetattr(STDIN, termios.TCSANOW, during)
    try:
        yield
    finally:
        with contextlib.suppress(termios.error):  # the terminal may have gone
            termios.tcsetattr(STDIN, termios.TCSADRAIN, before)
