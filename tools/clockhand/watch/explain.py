"""--explain: tells each fault as one paragraph when it is over, so that no two are mixed."""
from typing import BinaryIO, Iterable, Optional

from .episodes import Episodes
from .hand import Line
from .model import Batch, Choice, Fault
from .story import Story, resumption, suspension


class Explainer:
    def __init__(self, episodes: Episodes, story: Story, stream: BinaryIO,
                 pid: Optional[int], numbers: range) -> None:
        self._episodes, self._mirror, self._story = episodes, episodes.mirror, story
        self._stream, self._pid, self._numbers = stream, pid, numbers
        self._text: list[str] = []
        self._has_told = False
        episodes.on_fault.append(self._tell_fault)
        episodes.on_work.append(self._tell_work)
        self._mirror.listen(self)

    def _is_wanted(self, pids: Iterable[int], number: int) -> bool:
        return number in self._numbers and (self._pid is None or self._pid in pids)

    def _tell(self, title: str, lines: Iterable[Line] = ()) -> None:
        self._has_told = True
        self._text += [title, "\n", *(f"  {step:<8} {text}\n" for step, text in lines), "\n"]

    def _tell_fault(self, fault: Fault) -> None:
        if self._is_wanted([fault.process.pid], fault.number):
            self._tell(f"fault {fault.number} at {self._story.time(fault.start)}: "
                       f"{self._story.touch(fault)}", self._story.fault(fault))

    def _tell_work(self, work: Choice | Batch) -> None:
        space = work.victim and work.victim.space if isinstance(work, Choice) else work.space
        if space and self._is_wanted(space.users, self._episodes.faults):
            if lines := list(self._story.work(work)):
                who = "the page-out daemon" if isinstance(work, Choice) else "meanwhile,"
                self._tell(f"{who} at {self._story.time(self._episodes.work_began)}:", lines)

    def _tell_load_control(self, pid: int, text: str) -> None:
        if self._is_wanted([pid], self._episodes.faults):
            self._tell(f"load control at {self._story.time(self._mirror.now)}: "
                       f"{self._mirror.processes[pid].label} {text}")

    def at_suspend(self, pid: int, claim: int, all_claims: int) -> None:
        self._tell_load_control(pid, suspension(claim, all_claims))

    def at_resume(self, pid: int, reason: int, claim: int) -> None:
        self._tell_load_control(pid, resumption(reason, claim))

    def flush(self) -> None:
        if self._text:
            self._stream.write("".join(self._text).encode())
            self._stream.flush()
            self._text.clear()

    def finish(self) -> None:
        if not self._has_told:
            self._text.append(f"--explain: none of the {self._episodes.faults:,} faults is of the "
                              "process and in the range that were asked for\n")
        self.flush()
