"""Starting the simulator, which does the work of `sim` and `translate`."""
import json
import os
import signal
import tempfile
from typing import Any, Callable, NoReturn

from launcher.tree import SIMULATOR, rebuild


def command(name: str, arguments: list[str]) -> list[str]:
    """The command line of an up-to-date simulator."""
    rebuild(SIMULATOR)
    return [str(SIMULATOR), name, *arguments]


def with_plot_data(arguments: list[str],
                   carry_out: Callable[[list[str]], int]) -> tuple[int, list[dict[str, Any]]]:
    """The status that CARRY_OUT gives for `sim`'s command line and, if it is 0, the runs."""
    with tempfile.NamedTemporaryFile("r", prefix="clockhand-") as data:
        status = carry_out(command("sim", ["--plot-data", data.name, *arguments]))
        return status, [json.loads(run) for run in data] if status == 0 else []


def become(name: str, arguments: list[str]) -> NoReturn:
    """Replaces this process with the simulator."""
    line = command(name, arguments)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and that would be inherited
    os.execv(line[0], line)
