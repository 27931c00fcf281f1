"""`clockhand sim`. The simulator reads the options and prints; this adds --plot and --report."""
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Optional

from launcher import plot, sim_plot, simulator
from launcher.errors import UsageError


def take_option(arguments: list[str], name: str,
                needs: str = "the name of a file") -> tuple[Optional[str], list[str]]:
    """The value of the option NAME, and the arguments without it."""
    value, others = None, []
    words = iter(arguments)
    for word in words:
        if word == "--":
            others += [word, *words]
        elif word == name or word.startswith(f"{name}="):
            value = word[len(name) + 1:] if "=" in word else next(words, "")
            if not value or value.startswith("--"):
                raise UsageError(f"{name} needs {needs}")
        else:
            others.append(word)
    return value, others


def _run_for_plot(arguments: list[str]) -> tuple[int, list[dict[str, Any]]]:
    with tempfile.NamedTemporaryFile("r", prefix="clockhand-") as data:
        line = simulator.command("sim", ["--plot-data", data.name, *arguments])
        # A shell's <(...) hands the trace over as an open descriptor.
        status = subprocess.run(line, close_fds=False).returncode
        return status, [json.loads(run) for run in data] if status == 0 else []


def main(arguments: list[str]) -> int:
    os.environ["CLOCKHAND_LAUNCHER"] = os.path.abspath(sys.argv[0])  # for --kernel
    target, arguments = take_option(arguments, "--plot")
    report, arguments = take_option(arguments, "--report")
    if target is None and report is None:
        simulator.become("sim", arguments)
    if target:
        plot.check_target("--plot", Path(target))
    if report:
        from launcher.watch import watched_sim

        faults, arguments = take_option(arguments, "--report-faults", "a range, such as 100-120")
        status, runs = watched_sim.run(arguments, Path(report), faults)
    else:
        status, runs = _run_for_plot(arguments)
    if runs and target:
        sim_plot.draw(runs, Path(target))
    return status if status >= 0 else 128 - status
