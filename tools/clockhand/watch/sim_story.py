"""Words and draws a fault of the simulator: a line of its --steps, which docs/sim.md defines."""
import json
from typing import Any, Iterator

from ..show.summary import counted
from .events import PAGE_BITS, PAGE_M, PAGE_R
from .hand import HandWords, Line, Visit, some
from .steps import Dial, Scene, step_json

Json = dict[str, Any]


def _bits(state: Json) -> int:
    return (PAGE_R if state["r"] else 0) | (PAGE_M if state["m"] else 0)


def _visit(state: Json) -> Visit:
    return Visit(state["page"], _bits(state), state["age"], state["cleared"],
                 state["write_started"])


def dial_of(ring: list[Json]) -> Dial:
    return Dial("the frames", len(ring), [each["page"] for each in ring],
                [each["frame"] for each in ring], [_bits(each) for each in ring])


class SimFault:
    def __init__(self, line: bytes) -> None:
        fault = self._fault = json.loads(line)
        self._page, self._frame, self._victim = fault["page"], fault["frame"], fault["victim"]
        self._passed = [each for each in fault["passed"] if each["by_hand"]]
        self._cleared_apart = [each for each in fault["passed"]
                               if each["cleared"] and not each["by_hand"]]

    def _loaded_bits(self) -> int:
        for state in self._fault.get("ring", ()):
            if state["frame"] == self._frame:
                return _bits(state)
        return PAGE_BITS if self._fault["write"] else PAGE_R

    def _scene(self, fallback: Dial) -> Scene:
        victim = self._victim
        ring = self._fault.get("before" if victim else "ring")
        dial = fallback if ring is None else dial_of(ring)
        place = {frame: index for index, frame in enumerate(dial.frames)}.get
        return Scene(dial, visits=[(place(each["frame"]), _visit(each)) for each in self._passed],
                     cleared=[place(each["frame"]) for each in self._cleared_apart],
                     victim=victim and (place(victim["frame"]), victim["page"], _bits(victim)),
                     loaded=(place(self._frame), self._page, self._loaded_bits()))

    def _eviction(self, words: HandWords) -> Iterator[Line]:
        victim = self._victim
        yield words.victim(f"page {victim['page']}", victim["frame"], _bits(victim), victim["age"],
                           victim["counter"], self._fault["reason"])
        yield (("write", "it is dirty, so it is written to the disk") if victim["m"]
               else ("evict", "it is clean, so it is dropped with no write"))

    def _free_frame(self) -> Iterator[Line]:
        before = self._fault.get("before", ())
        staying = {each["page"] for each in self._fault.get("ring", before)}
        if gone := [each["page"] for each in before if each["page"] not in staying]:
            yield "drop", f"the set loses {counted(len(gone), 'page')}: {some(gone)}"
        yield "frame", f"frame {self._frame} is free"

    def _lines(self, words: HandWords) -> Iterator[Line]:
        yield "why", f"page {self._page} is not in memory"
        yield from words.passes([_visit(each) for each in self._passed], "the ring")
        yield from words.cleared_apart([each["page"] for each in self._cleared_apart])
        yield from self._eviction(words) if self._victim else self._free_frame()
        yield "read", f"page {self._page} is loaded into frame {self._frame}"

    def step(self, number: int, fallback: Dial, words: HandWords) -> str:
        """FALLBACK is shown if the line has no ring."""
        time, access = self._fault["time"], "write to" if self._fault["write"] else "read of"
        return step_json(number, time - 0.5, f"Fault {number:,}, at reference {time:,}",
                         f"a {access} page {self._page}", self._lines(words),
                         self._scene(fallback), words)
