"""A run's --timeout, which does not count the time that the emulator waits for a watcher."""
import contextlib
import os
import threading
import time
from pathlib import Path
from typing import Callable, Iterator

SHORTEST_WAIT = 0.05


def cpu_seconds(pid: int) -> float:
    """Where the system does not tell, infinity."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return float("inf")
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def wants_to_run(pid: int) -> bool:
    """Whether one of its threads is running, or is waiting for the host's CPU or disk."""
    with contextlib.suppress(OSError):
        return any(path.read_text().rpartition(")")[2].split()[0] in "RD"
                   for path in Path(f"/proc/{pid}/task").glob("*/stat"))
    return False


class TimeLimit:
    def __init__(self) -> None:
        self._started = time.monotonic()
        self._excused: tuple[float, float | None] = 0, None  # seconds so far; and since when
        self._cancelled = threading.Event()

    def start(self, seconds: float, pid: int, expire: Callable[[], None]) -> None:
        def wait() -> None:
            left = seconds
            while left > 0:
                if self._cancelled.wait(max(left, min(seconds, SHORTEST_WAIT))):
                    return
                left = seconds - self._used(pid)
            expire()

        self._started = time.monotonic()
        # A signal may come before anyone can cancel it, and it must not keep the launcher alive.
        threading.Thread(target=wait, daemon=True).start()

    def cancel(self) -> None:
        self._cancelled.set()

    def _used(self, pid: int) -> float:
        """The emulator may have run on while it was excused, which its CPU time shows."""
        (excused, since), now = self._excused, time.monotonic()
        return max((since or now) - self._started - excused,
                   min(cpu_seconds(pid), now - self._started))

    @contextlib.contextmanager
    def excused(self) -> Iterator[None]:
        before, since = self._excused[0], time.monotonic()
        self._excused = before, since
        try:
            yield
        finally:
            self._excused = before + time.monotonic() - since, None
