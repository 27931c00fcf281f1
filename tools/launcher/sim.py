"""`clockhand sim`. The simulator reads the options and prints; this adds --plot."""
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Optional

from launcher import plot, sim_plot, simulator
from launcher.errors import UsageError


def take_option(arguments: list[str], name: str) -> tuple[Optional[str], list[str]]:
    """The value of the option NAME, and the arguments without it."""
    value, others = None, []
    words = iter(arguments)
    for word in words:
        if word == "--":
            others += [word, *words]
        elif word == name or word.startswith(f"{name}="):
            value = word[len(name) + 1:] if "=" in word else next(words, "")
            if not value or value.startswith("--"):
                raise UsageError(f"{name} needs the name of a file")
        else:
            others.append(word)
    return value, others


def _run_and_plot(arguments: list[str], path: Path) -> int:
    plot.check_target("--plot", path)
    with tempfile.NamedTemporaryFile("r", prefix="clockhand-") as data:
        line = simulator.command("sim", ["--plot-data", data.name, *arguments])
        # A shell's <(...) hands the trace over as an open descriptor.
        status = subprocess.run(line, close_fds=False).returncode
        runs = [json.loads(run) for run in data] if status == 0 else []
    if runs:
        sim_plot.draw(runs, path)
    return status if status >= 0 else 128 - status


def main(arguments: list[str]) -> int:
    target, arguments = take_option(arguments, "--plot")
    if target is None:
        simulator.become("sim", arguments)
    return _run_and_plot(arguments, Path(target))
