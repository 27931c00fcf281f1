"""--report, for a run: gathers its steps, charts, figures and output."""
import io
from typing import Any, BinaryIO, Iterable, Optional, cast

from ..base.values import KIB
from ..machine.job import Result
from ..machine.session import Console
from ..show import summary
from . import html_file
from .episodes import Episodes
from .events import PAGE_BITS, FaultResult, page_name
from .hand import Line
from .model import Batch, Choice, Fault, Ring
from .output import Output
from .run_charts import RunCharts
from .selection import Selection
from .steps import MOST_ON_THE_DIAL, Dial, Scene, step_json
from .story import Story, resumption, ring_name, suspension, visits_of

MOST_OUTPUT = 128 * KIB
MOST_PROCESS_ROWS = 200
MOST_DECISIONS = 200

Places = dict[tuple[int, int], int]  # on a dial, by space and address


class _Tee(io.BytesIO):
    """Passes on what is written, and keeps the start of it."""

    def __init__(self, stream: Optional[BinaryIO]) -> None:
        super().__init__()
        self._stream = stream

    def write(self, data: Any) -> int:
        super().write(data[:MOST_OUTPUT + 1 - self.tell()])
        if self._stream:
            self._stream.write(data)
            self._stream.flush()
        return len(data)


def _text(data: bytes) -> str:
    cut = f"\n[Summarised: only the first {MOST_OUTPUT // KIB} KiB are here.]"
    return data[:MOST_OUTPUT].decode(errors="replace") + cut * (len(data) > MOST_OUTPUT)


def _snapshot(ring: Ring, owner: Optional[str]) -> tuple[Dial, Places]:
    pages = list(ring.from_the_hand(MOST_ON_THE_DIAL))
    dial = Dial(ring_name(owner), ring.size, [page_name(each.address) for each in pages],
                [each.frame for each in pages], [each.bits for each in pages])
    return dial, {(each.space.id, each.address): place for place, each in enumerate(pages)}


class RunReport:
    def __init__(self, episodes: Episodes, story: Story, console: Console, output: Output,
                 numbers: range) -> None:
        self._episodes, self._mirror, self._story = episodes, episodes.mirror, story
        self._output = output
        self._charts = RunCharts(self._mirror)
        self._steps: Selection[str] = Selection(numbers)
        self._found: dict[Fault | Choice, tuple[Choice, Dial, Places]] = {}
        self._decisions: list[str] = []  # of load control
        self._said, self._errors = _Tee(console.output), _Tee(console.errors)
        console.output = console.output and cast(BinaryIO, self._said)
        console.errors = cast(BinaryIO, self._errors)
        self._mirror.listen(self)
        episodes.on_fault.append(self._add_fault)
        episodes.on_work.append(self._add_work)

    def _note_decision(self, pid: int, text: str) -> None:
        if len(self._decisions) < MOST_DECISIONS:
            self._decisions.append(f"At {self._story.time(self._mirror.now)}, "
                                   f"{self._mirror.processes[pid].label} {text}.\n")
        elif len(self._decisions) == MOST_DECISIONS:
            self._decisions.append(f"[Summarised: only the first {MOST_DECISIONS} are here.]")

    def at_suspend(self, pid: int, claim: int, all_claims: int) -> None:
        self._note_decision(pid, suspension(claim, all_claims))

    def at_resume(self, pid: int, reason: int, claim: int) -> None:
        self._note_decision(pid, resumption(reason, claim))

    def at_choose(self, _space: int, _virtual_time: int, _size: int) -> None:
        """A step shows the ring as its first choice found it."""
        fault, choice = self._mirror.current.fault, self._episodes.choice
        assert choice
        if self._steps.wants((fault and fault.number) or self._episodes.faults):
            if (fault or choice) not in self._found:
                owner = choice.space.owner if choice.space else None
                self._found[fault or choice] = choice, *_snapshot(choice.ring, owner)

    @staticmethod
    def _choice_scene(choice: Choice, dial: Dial, places: Places) -> Scene:
        if not choice.victim:
            return Scene(dial)
        visits, cleared = visits_of(choice)
        visited = [places.get((space, word & ~PAGE_BITS))
                   for _, space, word, _ in choice.passes.tolist()]
        place = places.get((choice.victim.space.id, choice.victim.address))
        return Scene(dial, list(zip(visited, visits)), [places.get(each) for each in cleared],
                     (place, page_name(choice.victim.address), choice.victim_bits))

    def _fault_scene(self, fault: Fault) -> Scene:
        process, address = fault.process, fault.page_address
        space = process.space_of(address)
        is_loaded = space and fault.source is not None and fault.result == FaultResult.HANDLED
        loaded = page_name(address), fault.bits
        if fault in self._found:
            choice, dial, places = self._found[fault]
            scene = self._choice_scene(choice, dial, places)
            # A new page goes behind the hand, which is where a lone victim was.
            if (is_loaded and space and space.ring is choice.ring and scene.victim
                    and sum(isinstance(each, Choice) for each in fault.work) == 1):
                return scene._replace(loaded=(scene.victim[0], *loaded))
            return scene
        if not space:
            return Scene(Dial("no ring", 0, [], [], []))
        is_global = space.ring is self._mirror.spaces.global_ring
        dial, places = _snapshot(space.ring, None if is_global else space.owner)
        return Scene(dial, loaded=(places.get((space.id, address)), *loaded) if is_loaded else None)

    def _add(self, number: int, time: int, heading: str, title: str, lines: Iterable[Line],
             scene: Scene) -> None:
        step = step_json(number, self._mirror.milliseconds(time),
                         f"{heading} at {self._story.time(time)}", title, lines, scene,
                         self._story.hand)
        self._steps.add(number, step, len(step))

    def _add_fault(self, fault: Fault) -> None:
        if self._steps.wants(fault.number):
            self._add(fault.number, fault.start, f"Fault {fault.number:,}",
                      self._story.touch(fault), self._story.fault(fault), self._fault_scene(fault))
        self._found.pop(fault, None)

    def _add_work(self, work: Choice | Batch) -> None:
        found = self._found.pop(work, None) if isinstance(work, Choice) else None
        if found and self._steps.wants(self._episodes.faults):
            self._add(self._episodes.faults, self._episodes.work_began, "The page-out daemon",
                      "free frames are few, so it frees one", self._story.work(work),
                      self._choice_scene(*found))

    def _figures(self, result: Result) -> list[tuple[str, str]]:
        if not result.totals:
            return [("faults seen", f"{self._episodes.faults:,}"),
                    ("last seen at", self._story.time(self._mirror.now)),
                    ("status", str(result.status))]
        names = {"faults": "faults", "swap_ins": "swap-ins", "swap_outs": "swap-outs",
                 "suspensions": "suspensions", "elapsed_ms": "ms in all"}
        return [*((name, summary.figure(result.totals[key])) for key, name in names.items()),
                ("running programs", f"{result.cpu_percent:.1f}%"), ("status", str(result.status))]

    @staticmethod
    def _processes(result: Result) -> dict[str, object]:
        processes = result.processes_by_pid
        columns = {**summary.PROCESS_COLUMNS, "suspensions": "suspensions", "command": "command"}
        return {"heads": list(columns.values()), "total": len(processes),
                "rows": [[summary.figure(process[key]) for key in columns]
                         for process in processes[:MOST_PROCESS_ROWS]]}

    def finish(self, result: Result) -> None:
        job, settings = result.job, result.job.settings
        notes = self._steps.notes(self._episodes.faults)
        notes.append("The hardware sets R and M unseen, so a page that the hand has not just "
                     "visited shows the bits that the kernel last found.")
        html_file.write(self._output, {
            "title": "an interactive shell" if job.command is None else job.command,
            "subtitle": f"{settings['policy']} in {summary.figure(settings['frames'])} frames: "
                        f"{self._story.policy.summary}",
            "problem": result.problem, "figures": self._figures(result), "options": settings,
            "hasHand": self._story.policy.has_hand, "clockNotes": notes,
            "charts": self._charts.finish(), "processes": self._processes(result),
            "texts": [("Output", _text(self._said.getvalue() or bytes(result.output))),
                      ("Errors and kernel messages", _text(self._errors.getvalue())),
                      ("Load control", "".join(self._decisions))],
        }, self._steps.steps())
