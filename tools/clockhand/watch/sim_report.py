"""--report, for the simulator: gathers the steps and charts from its --steps."""
import json
import re
from typing import NamedTuple

from ..base.policies import all_policies
from ..show.summary import counted, figure
from . import html_file
from .hand import HandWords
from .output import Output
from .selection import Selection
from .sim_story import Json, SimFault, dial_of
from .steps import MOST_ON_THE_DIAL, Dial
from .timeline import EVICTED, FAULTED, MOST_LANES, Sample, Timeline

# A line can have thousands of bytes, so of most lines only this much is read.
START = re.compile(rb'\{"time": (\d+), "page": ("(?:[^"\\]|\\.)*")')
END = re.compile(rb'"frame": (\d+), "hand": (\d+), "writes": (\d+)')
BYTES_OF_WORDS = 1000  # at most, for a step

NO_DIAL = dial_of([])
UNKNOWN_DIAL = NO_DIAL._replace(size=-1)


class Kept(NamedTuple):
    number: int
    line: bytes
    dial: Dial  # for when the line has no ring


class SimReport:
    def __init__(self, numbers: range) -> None:
        self._timeline = Timeline(1, self._sample)
        self._kept: Selection[Kept] = Selection(numbers)
        self._lanes: dict[str, int] = {}  # by what page names have before their last colon
        self._form = "{}"  # of a page's number in its name
        self._frames: dict[int, str] = {}
        self._faults = self._writes = self._hand = 0
        self._lacks_rings = False

    def _sample(self, _time: int) -> Sample:
        return {"machine": (self._faults, self._writes, len(self._frames))}

    def _mark(self, name: str, mark: int) -> None:
        owner, _, last = name.rpartition(":")
        if len(self._lanes) < MOST_LANES:
            self._lanes.setdefault(owner, len(self._lanes))
        self._form = "{:c}" if last.isalpha() else "{:#x}" if last.startswith("0x") else "{}"
        self._timeline.mark(self._lanes.get(owner, MOST_LANES),
                            ord(last) if last.isalpha() else int(last, 0), mark)

    def _dial_of_frames(self) -> Dial:
        """With a fixed number of frames, the ring has them in order."""
        size = len(self._frames)
        frames = [(self._hand + step) % size for step in range(min(size, MOST_ON_THE_DIAL))]
        return Dial("the frames", size, [self._frames[each] for each in frames], frames,
                    [0] * len(frames))

    def feed(self, line: bytes) -> None:
        start = START.match(line)
        end = END.match(line, line.rfind(b'"frame"', 0, line.rfind(b'"hand"')))
        if not start or not end:
            return  # the simulator was stopped in this line, and its status will say so
        time, name = int(start[1]), json.loads(start[2])
        frame, has_victim = int(end[1]), b'"victim": {' in line
        if time > self._timeline.column_ends:
            self._timeline.advance(time - 1)
        self._faults += 1
        self._mark(name, FAULTED)
        if has_victim:
            self._mark(self._frames[frame], EVICTED)
        self._frames.setdefault(frame, name)
        if self._kept.wants(self._faults):
            has_ring = b'"ring": [' in line
            self._lacks_rings |= not has_ring
            dial = NO_DIAL if has_ring else self._dial_of_frames()
            size = len(html_file.to_json([line.decode(errors="replace"), dial])) + BYTES_OF_WORDS
            self._kept.add(self._faults, Kept(self._faults, line, dial), size)
        self._frames[frame], self._hand, self._writes = name, int(end[2]), int(end[3])

    def _charts(self, run: Json) -> Json:
        timeline, end = self._timeline, run["references"]
        timeline.finish(end)
        resident = timeline.series("machine", 2)
        if sizes := run.get("sizes"):
            ends = (min((column + 1) * timeline.width, end) for column in range(len(resident)))
            resident = [sizes[min((each - 1) // run["size_stride"], len(sizes) - 1)]
                        for each in ends]
        lanes = [dict(timeline.pages(lane, self._form.format), name=owner or "all pages")
                 for owner, lane in [*self._lanes.items(), ("all the others", MOST_LANES)]]
        return {"unit": "references", "width": timeline.width, "end": end, "resident": resident,
                "pagesInRow": 1 << timeline.row_shift, "faults": timeline.series("machine", 0),
                "swapOuts": timeline.series("machine", 1), "hasEvictions": not sizes,
                "lanes": [lane for lane in lanes if lane["rows"]],
                "notes": ["References that hit are not marked."]}

    def write(self, output: Output, title: str, run: Json) -> None:
        """RUN is the simulator's line of --plot-data."""
        options = run["options"]
        policy = all_policies()[options["policy"]]
        words = HandWords(policy, options.get("tau", 0), "")
        frames = f" in {counted(options['frames'], 'frame')}" if policy.fixed else ""
        names = {"references": "references", "distinct_pages": "pages", "faults": "faults",
                 "writes": "writes"}
        notes = ["Summarised: with this many frames, R and M are known only for the pages that "
                 "the policy visits."] * self._lacks_rings
        steps = [SimFault(line).step(number, dial if policy.fixed else UNKNOWN_DIAL, words)
                 for number, line, dial in self._kept.steps()]
        html_file.write(output, {
            "title": title, "subtitle": f"{policy.name}{frames}, simulated: {policy.summary}",
            "figures": [(name, figure(run[key])) for key, name in names.items()],
            "options": options, "hasHand": policy.has_hand, "texts": [],
            "clockNotes": self._kept.notes(self._faults) + notes, "charts": self._charts(run),
        }, steps)
