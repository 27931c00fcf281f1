"""Processes, folders and terminal modes that must not outlive the command, even after a signal.

A signal raises no exception here. Python would run its handler late if the main thread were just
about to wait, and the exception could fall between the making of a thing and the `with` that
removes it. Instead a thread hears the signal, undoes all that is held, and exits.
"""
import contextlib
import os
import shutil
import signal
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import Any, Callable, ContextManager, Iterator, NoReturn, Optional, Sequence, TypeVar

Thing = TypeVar("Thing")
Command = Sequence[str | Path]

SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
SECONDS_TO_LEAVE = 2

_lock = threading.Lock()  # held while anything is made or undone, and for good after a signal
_undos: list[Callable[[], object]] = []
_heard: list[int] = []


@contextlib.contextmanager
def held(make: Callable[[], Thing], undo: Callable[[Thing], object]) -> Iterator[Thing]:
    """What MAKE gives. UNDO is called with it when the block ends, or a signal comes."""
    def undo_it() -> None:
        undo(thing)

    with _lock:
        thing = make()
        _undos.append(undo_it)
    try:
        yield thing
    finally:
        _stand_still_if_signalled()
        with _lock:
            _undos.remove(undo_it)
            undo_it()


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):  # under a new name, no other thread can add to it
        path = path.rename(f"{path}-gone")
    shutil.rmtree(path, ignore_errors=True)


def folder(parent: Optional[Path] = None) -> ContextManager[Path]:
    """A new one: hidden in PARENT, or among the temporary files."""
    prefix = ".clockhand-" if parent else "clockhand-"
    return held(lambda: Path(tempfile.mkdtemp(prefix=prefix, dir=parent)), _remove)


def end(child: "subprocess.Popen[Any]", request: int = signal.SIGTERM) -> None:
    """Asks first, so that it can tidy up too."""
    child.send_signal(request)
    with contextlib.suppress(subprocess.TimeoutExpired):
        child.wait(SECONDS_TO_LEAVE)
    child.kill()
    child.wait()


def process(command: Command, **options: Any) -> "ContextManager[subprocess.Popen[Any]]":
    return held(lambda: subprocess.Popen(command, **options), end)


def status_of(command: Command, **options: Any) -> int:
    with process(command, **options) as child:
        return child.wait()


def _note(number: int, _frame: object) -> None:
    _heard.append(number)


def _stand_still_if_signalled() -> None:
    """Ctrl-C ends our children too, and their end must not be reported as a failure."""
    if _heard:
        threading.Event().wait()


def _listen(pipe: int) -> None:
    while signal.getsignal(number := os.read(pipe, 1)[0]) is not _note:
        continue
    _lock.acquire()
    for undo in reversed(_undos):
        with contextlib.suppress(OSError):
            undo()
    os._exit(128 + number)


def watch_signals() -> None:
    """From the main thread. One that is ignored, as under nohup, stays so."""
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    signal.set_wakeup_fd(writing, warn_on_full_buffer=False)
    threading.Thread(target=_listen, args=[reading], daemon=True).start()
    for number in SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _note)


def become(command: list[str]) -> NoReturn:
    """Replaces this process, which must hold nothing."""
    for number in SIGNALS:
        if signal.getsignal(number) is _note:
            signal.signal(number, signal.SIG_DFL)
    if _heard:
        os._exit(128 + _heard[0])
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and that would be inherited
    os.execv(command[0], command)
