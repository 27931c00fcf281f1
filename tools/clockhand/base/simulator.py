"""Starting the simulator, which does the work of `sim` and `translate`."""
import json
from typing import Any, Callable, NoReturn

from . import cleanup
from .tree import SIMULATOR, rebuild


def command(name: str, arguments: list[str]) -> list[str]:
    """The command line of an up-to-date simulator."""
    rebuild(SIMULATOR)
    return [str(SIMULATOR), name, *arguments]


def with_plot_data(arguments: list[str],
                   carry_out: Callable[[list[str]], int]) -> tuple[int, list[dict[str, Any]]]:
    """The status that CARRY_OUT gives for `sim`'s command line and, if it is 0, the runs."""
    with cleanup.folder() as folder:
        data = folder / "plot-data"
        data.touch()
        status = carry_out(command("sim", ["--plot-data", str(data), *arguments]))
        return status, [] if status else [json.loads(run) for run in data.read_bytes().splitlines()]


def become(name: str, arguments: list[str]) -> NoReturn:
    """Replaces this process with the simulator."""
    cleanup.become(command(name, arguments))
