"""--record: the programs' page references, in the format that docs/traces.md defines."""
import functools
import json

from ..machine.job import Job, Result
from .episodes import Episodes
from .events import PAGE_M, PAGE_SHIFT, FaultResult, split_address
from .model import Fault, Process
from .output import Output

HEADING = """\
clockhand-trace 1
# command: {command}
# recorded under --policy {policy} --frames {frames} --tick {tick}
# Lines are PID SPACE PAGE ACCESS HOW, and PID tick. A page has 4,096 bytes.
# Exact: each `fault` is a reference that trapped, and a process's faults are in order.
# Sampled: each `sampled` is an R bit found set, with `w` if M was too. The page was used once
# or more since its last line; when, and in what order among its neighbours, is not known.
# Exact: each `tick` ends {tick} ms of the process's virtual time.
"""


@functools.lru_cache(maxsize=1 << 18)
def _reference(page: int, is_write: bool) -> str:
    space, offset = split_address(page << PAGE_SHIFT)
    return f"{space} {offset >> PAGE_SHIFT:#x} {'w' if is_write else 'r'}"


class Recorder:
    def __init__(self, episodes: Episodes, job: Job, output: Output) -> None:
        self._mirror, self._write = episodes.mirror, output.pieces.append
        command = "a shell" if job.command is None else json.dumps(job.command)
        self._write(HEADING.format(command=command, **job.settings))
        self._mirror.on_exec.append(self._name)
        self._mirror.listen(self)
        episodes.on_fault.append(self._note_fault)

    def _name(self, process: Process) -> None:
        if not process.is_the_shell:
            self._write(f"# pid {process.pid}: {process.command}\n")

    def _note_fault(self, fault: Fault) -> None:
        """An access that was refused is no reference to a page."""
        if fault.result == FaultResult.HANDLED and not fault.process.is_the_shell:
            reference = _reference(fault.address >> PAGE_SHIFT, fault.is_write)
            self._write(f"{fault.process.pid} {reference} fault\n")

    def at_fork(self, pid: int, _space: int, _parent: int) -> None:
        self._name(self._mirror.processes[pid])

    def at_used(self, space: int, address: int, _c: int) -> None:
        """Shared code has one R bit, which counts for whoever runs, or else for its first user."""
        users = self._mirror.spaces[space].users
        user = users.get(self._mirror.current.pid) or next(iter(users.values()), None)
        if user and not user.is_the_shell:
            reference = _reference(address >> PAGE_SHIFT, bool(address & PAGE_M))
            self._write(f"{user.pid} {reference} sampled\n")

    def at_tick(self, space: int, _virtual_time: int, _working_set: int) -> None:
        process = self._mirror.current
        if process.data and process.data.id == space and not process.is_the_shell:
            self._write(f"{process.pid} tick\n")

    def finish(self, result: Result) -> None:
        if result.problem:
            self._write(f"# cut short: {json.dumps(result.problem)}\n")
