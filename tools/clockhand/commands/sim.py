"""`clockhand sim`. The simulator reads the options and prints; this adds --plot and --report."""
import os
import sys
from pathlib import Path
from typing import Optional

from ..base import cleanup, simulator
from ..base.errors import UsageError
from ..show import plot, sim_plot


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


def _carry_out(line: list[str]) -> int:
    # A shell's <(...) hands the trace over as an open descriptor.
    return cleanup.status_of(line, close_fds=False)


def main(arguments: list[str]) -> int:
    os.environ["CLOCKHAND_LAUNCHER"] = os.path.abspath(sys.argv[0])  # for --kernel
    target, arguments = take_option(arguments, "--plot")
    report, arguments = take_option(arguments, "--report")
    if target is None and report is None:
        simulator.become("sim", arguments)
    if target:
        plot.check_target("--plot", Path(target))
    if report:
        from ..watch import watched_sim

        faults, arguments = take_option(arguments, "--report-faults", "a range, such as 100-120")
        status, runs = watched_sim.run(arguments, Path(report), faults)
    else:
        status, runs = simulator.with_plot_data(arguments, _carry_out)
    if runs and target:
        sim_plot.draw(runs, Path(target))
    return status if status >= 0 else 128 - status
