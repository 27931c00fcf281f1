"""Runs a command that a student's code may keep from ending, or from ever being quiet."""
import contextlib
import os
import select
import signal
import subprocess
import time
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

from ..base import cleanup
from ..base.values import MIB

MOST_OUTPUT = MIB
# What an outer make or a CI system has set must not change a score.
UNWANTED = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "CI", "CC", "EXTRA_KERNEL_CFLAGS", "CLOCKHAND_QEMU")


class Outcome(NamedTuple):
    status: Optional[int]  # None: it had to be stopped
    output: str
    errors: str
    problem: str  # why it was stopped
    cpu_seconds: float  # its own, and those of the children that it has waited for


def _end(child: "subprocess.Popen[bytes]") -> None:
    """The launcher is asked first, so that it ends its emulator."""
    for request in (signal.SIGTERM, signal.SIGKILL):
        if child.poll() is None:
            os.killpg(child.pid, request)
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.wait(cleanup.SECONDS_TO_LEAVE)
    for stream in filter(None, (child.stdout, child.stderr)):
        stream.close()


def _cpu_seconds(pid: int) -> float:
    """Where the system does not tell, infinity."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return float("inf")
    return sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")


def _collect(streams: dict[int, bytearray], deadline: float) -> None:
    """Reads until the streams end or one is too long. Raises TimeoutError at the DEADLINE."""
    still_open = list(streams)
    while still_open and max(map(len, streams.values())) <= MOST_OUTPUT:
        if (left := deadline - time.monotonic()) <= 0:
            raise TimeoutError
        for stream in select.select(still_open, [], [], left)[0]:
            streams[stream] += (data := os.read(stream, MIB))
            if not data:
                still_open.remove(stream)


def run(command: Sequence[str], folder: Path, seconds: float) -> Outcome:
    environment = {name: value for name, value in os.environ.items() if name not in UNWANTED}
    environment["TMPDIR"] = str(folder)  # Whatever a killed command leaves goes with the folder.
    output, errors, status, problem = bytearray(), bytearray(), None, ""
    deadline = time.monotonic() + seconds
    with cleanup.held(lambda: subprocess.Popen(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.PIPE, start_new_session=True), _end) as child:
        assert child.stdout and child.stderr
        try:
            _collect({child.stdout.fileno(): output, child.stderr.fileno(): errors}, deadline)
            used = _cpu_seconds(child.pid)
            if max(len(output), len(errors)) > MOST_OUTPUT:
                problem = f"flooded its output with more than {MOST_OUTPUT // MIB} MiB"
            else:
                status = child.wait(max(deadline - time.monotonic(), 1))
        except (TimeoutError, subprocess.TimeoutExpired):
            used = _cpu_seconds(child.pid)
            problem = f"was still running after {seconds:g} s"
    return Outcome(status, output.decode(errors="replace"), errors.decode(errors="replace"),
                   problem, used)
