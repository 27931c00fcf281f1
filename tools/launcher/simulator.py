"""Starting the simulator, which does the work of `sim` and `translate`."""
import os
import signal
from typing import NoReturn

from launcher.tree import SIMULATOR, rebuild


def command(name: str, arguments: list[str]) -> list[str]:
    """The command line of an up-to-date simulator."""
    rebuild(SIMULATOR)
    return [str(SIMULATOR), name, *arguments]


def become(name: str, arguments: list[str]) -> NoReturn:
    """Replaces this process with the simulator."""
    line = command(name, arguments)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and that would be inherited
    os.execv(line[0], line)
