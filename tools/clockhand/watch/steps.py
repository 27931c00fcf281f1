"""What a step of a report's clock shows."""
from typing import Iterable, NamedTuple, Optional, Sequence

from .hand import HandWords, Line, Visit
from .html_file import to_json

MOST_ON_THE_DIAL = 512
MOST_VISITS_SHOWN = 1024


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
