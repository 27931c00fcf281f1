"""The launcher's standard input, read only when a program asks, and the same for each run."""
import contextlib
import errno
import os
import select
import tempfile
import termios
import threading
import tty
from typing import Any, ContextManager, Optional

from ..base import cleanup
from ..base.errors import Failure
from .machine import Machine

STDIN = 0
POLL_SECONDS = 0.05  # another run may take what we wait for, and our own may time out


def _is_ready(seconds: float) -> bool:
    return bool(select.select([STDIN], [], [], seconds)[0])


class StandardInput:
    def __init__(self, keep: bool) -> None:
        """With KEEP, several runs can each read all of it. It may be long, so it goes to disk."""
        self._kept = tempfile.TemporaryFile() if keep else None
        self._starts = [0]  # of each block in that file, and of the next
        self._unfinished = b""  # outlives a run that times out in the middle of a block
        self._lock = threading.Lock()

    def block(self, number: int, size: int, machine: Machine) -> bytes:
        """A whole block, however a pipe cuts it up, so that runs repeat; of a terminal, a line."""
        block = self._block_if_ready(number, size)
        if block is None:
            with machine.paused():  # the kernel spins while it waits
                while block is None and machine.is_alive():
                    _is_ready(POLL_SECONDS)
                    block = self._block_if_ready(number, size)
        return block or b""

    def _block_if_ready(self, number: int, size: int) -> Optional[bytes]:
        with self._lock:
            if self._kept and number + 1 < len(self._starts):
                start, end = self._starts[number:number + 2]
                return os.pread(self._kept.fileno(), end - start, start)
            if not self._read_on(size):
                return None
            block, self._unfinished = self._unfinished, b""
            if self._kept:
                self._kept.write(block)
                self._kept.flush()
                self._starts.append(self._kept.tell())
            return block

    def _read_on(self, size: int) -> bool:
        """Takes what has arrived, and says whether that finishes a block."""
        while _is_ready(0):
            try:
                more = os.read(STDIN, size - len(self._unfinished))
            except OSError as error:
                if error.errno == errno.EBADF:  # nohup opens it for writing only
                    return True
                raise Failure(f"standard input cannot be read: {error.strerror}") from None
            self._unfinished += more
            if not more or len(self._unfinished) == size or os.isatty(STDIN):
                return True
        return False


def _pass_keys_through() -> list[Any]:
    before, during = termios.tcgetattr(STDIN), termios.tcgetattr(STDIN)
    during[tty.LFLAG] &= ~(termios.ICANON | termios.ECHO | termios.ISIG | termios.IEXTEN)
    during[tty.CC][termios.VMIN], during[tty.CC][termios.VTIME] = 1, 0
    termios.tcsetattr(STDIN, termios.TCSANOW, during)
    return before


def _restore_terminal(modes: list[Any]) -> None:
    with contextlib.suppress(termios.error):  # it may have gone
        termios.tcsetattr(STDIN, termios.TCSANOW, modes)


def keys_passed_through() -> ContextManager[list[Any]]:
    """The kernel echoes, edits lines and acts on Ctrl-C, so the terminal must not."""
    return cleanup.held(_pass_keys_through, _restore_terminal)
