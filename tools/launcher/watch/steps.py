"""The steps of a report's clock: what each shows, and which are kept when they cannot all be."""
import json
from typing import Generic, Iterable, NamedTuple, Optional, Sequence, TypeVar

from launcher.watch.hand import HandWords, Line, Visit

MOST_BYTES = 10_000_000
MOST_ON_THE_DIAL = 512
MOST_VISITS_SHOWN = 1024
STRETCH = 20  # faults in a row
FIRST_STRETCHES = 5  # which are always kept

Step = TypeVar("Step")


def to_json(value: object) -> str:
    """Safe inside a <script> element, whatever the strings say."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


class Dial(NamedTuple):
    """A ring as a fault found it, from the hand on. Of a large one, only the first pages."""

    name: str
    size: int
    pages: list[str]
    frames: list[int]
    bits: list[int]

    def as_json(self) -> dict[str, object]:
        # With the lowest frame on top, pages keep their places from step to step.
        is_whole = 0 < self.size == len(self.pages)
        return {"name": self.name, "size": self.size, "pages": self.pages,
                "bits": "".join(map(str, self.bits)),
                "top": self.frames.index(min(self.frames)) if is_whole else 0}


class Scene(NamedTuple):
    """What happens on a dial. Places count from the hand; None is a place that is not shown."""

    dial: Dial
    visits: Sequence[tuple[Optional[int], Visit]] = ()
    cleared: Sequence[Optional[int]] = ()  # but not passed
    victim: Optional[tuple[Optional[int], str, int]] = None  # place, name and bits
    loaded: Optional[tuple[Optional[int], str, int]] = None


def step_json(number: int, time: float, heading: str, title: str, lines: Iterable[Line],
              scene: Scene, words: HandWords) -> str:
    """NUMBER is that of the fault, or of the last one before this step."""
    reasons: dict[str, int] = {}
    visits = [(place, visit.bits, int(visit.was_cleared),
               reasons.setdefault(words.why_passed(visit), len(reasons)))
              for place, visit in scene.visits[:MOST_VISITS_SHOWN]]
    return to_json({
        "number": number, "time": time, "heading": heading, "title": title, "lines": list(lines),
        "dial": scene.dial.as_json(), "visits": visits, "reasons": list(reasons),
        "passed": len(scene.visits), "cleared": scene.cleared[:MOST_VISITS_SHOWN],
        "victim": scene.victim, "loaded": scene.loaded})


class Selection(Generic[Step]):
    """Keeps every step while they fit, and then every second stretch, every fourth, and so on."""

    def __init__(self, numbers: range) -> None:
        self._numbers = range(max(numbers.start, 1), numbers.stop)
        self._stride = 1
        self._kept: list[tuple[int, Step, int]] = []  # each with its fault's number and its size
        self._bytes = 0
        self._is_full = False

    def wants(self, number: int) -> bool:
        stretch = (number - self._numbers.start) // STRETCH
        return (number in self._numbers and not self._is_full
                and (stretch % self._stride == 0 or stretch < FIRST_STRETCHES))

    def add(self, number: int, step: Step, size: int) -> None:
        self._kept.append((number, step, size))
        self._bytes += size
        while self._bytes > MOST_BYTES and not self._is_full:
            self._thin_out()

    def _thin_out(self) -> None:
        latest = max(number for number, _, _ in self._kept)
        if latest - self._numbers.start < FIRST_STRETCHES * STRETCH:
            self._is_full = True
            return
        self._stride *= 2
        self._kept = [each for each in self._kept if self.wants(each[0])]
        self._bytes = sum(size for _, _, size in self._kept)

    def steps(self) -> list[Step]:
        return [step for _, step, _ in sorted(self._kept, key=lambda each: each[0])]

    def notes(self, faults: int) -> list[str]:
        notes = []
        first, last = self._numbers.start, self._numbers.stop - 1
        if first > 1 or last < faults:
            end = f"to {last:,}" if last < faults else "onwards"
            notes.append(f"As asked, the clock has only faults {first:,} {end}, of {faults:,}.")
        if self._stride > 1 or self._is_full:
            kept = ("the first that fit" if self._is_full else
                    f"the first {FIRST_STRETCHES * STRETCH} faults, and then {STRETCH} in a row "
                    f"out of every {self._stride * STRETCH:,}")
            notes.append(f"Summarised: of {faults:,} faults the clock has {len(self._kept):,} "
                         f"steps: {kept}. For others, run it again with --report-faults A-B.")
        return notes
