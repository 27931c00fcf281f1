"""The host's copy of the kernel's state, held against the kernel's own headers and events."""
import contextlib
import json
import random
import re

import pytest

from tests.support.guest import ROOT
from tools.clockhand.commands import run
from tools.clockhand.machine import session, settings
from tools.clockhand.machine.job import Job
from tools.clockhand.watch import events, timeline, watched_run
from tools.clockhand.watch.elf import Program
from tools.clockhand.watch.episodes import Episodes
from tools.clockhand.watch.mirror import Mirror
from tools.clockhand.watch.names import Names
from tools.clockhand.watch.selection import MOST_BYTES, Selection


@pytest.mark.parametrize("header, enum, prefix, ours", [
    ("lib/abi/events.h", "event_kind", "EVENT_", events.Kind),
    ("mm/fault.h", "fault_result", "FAULT_", events.FaultResult),
    ("mm/paging/trim.h", "trim_reason", "TRIM_", events.TrimReason),
    ("lib/abi/events.h", "disk_work", "DISK_", events.Transfer),
])
def test_the_lists_are_the_headers(header, enum, prefix, ours):
    text = re.sub(r"/\*.*?\*/", "", (ROOT / header).read_text(), flags=re.S)
    body = re.search(rf"enum {enum} {{(.*?)}}", text, re.S)[1]
    assert re.findall(rf"\b{prefix}(\w+)", body) == [each.name for each in ours]


class Auditor:
    """The kernel says how large a ring is, and which pages its hand passes. So must the copy."""

    def __init__(self, job):
        self.mirror = Mirror(job.settings["alloc"] == "global")
        self.episodes = Episodes(self.mirror, Names(job))
        self.mirror.listen(self)
        self.choices = self.passes = 0

    def at_choose(self, space, now, size):
        ring = self.episodes.choice.ring
        assert ring.size == size
        self.ring = [(page.space.id, page.number) for page in ring.from_the_hand(size)]

    def at_victim(self, space, address, reason):
        choice = self.episodes.choice
        passed = [(space, word >> 12) for _, space, word, _ in choice.passes.tolist()]
        assert passed == [self.ring[step % len(self.ring)] for step in range(len(passed))]
        assert (choice.victim.space.id, choice.victim.number) == (space, address >> 12)
        self.choices += 1
        self.passes += len(passed)


@pytest.mark.parametrize("line, options", [
    ("forktree 12 2 & bigtext 2", dict(frames=24, cluster=4)),
    ("thrash 30 8", dict(frames=32, copies=2, like="svr4")),
    ("cow 20 & thrash 20 3", dict(frames=16, policy="enhanced-clock", soft_bits=True, disk_ms=0)),
    ("thrash 30 3", dict(frames=16, policy="mru", fail_writes=5)),
])
def test_the_rings_are_the_kernels_however_the_stream_is_cut(line, options):
    job, stream = Job(settings.complete(**options), line), bytearray()
    result = session.run(job, session.Console(on_events=stream.extend))
    auditor, cuts, start = Auditor(job), random.Random(1), 0
    while start < len(stream):
        size = cuts.choice([1, 7, 16, 100, 5000])
        auditor.mirror.feed(bytes(stream[start:start + size]))
        start += size
    assert result.status == 0 and auditor.choices > 10
    assert auditor.passes == stream[::16].count(events.Kind.PASS)
    assert auditor.episodes.faults == result.totals["faults"]
    assert not auditor.mirror.spaces and list(auditor.mirror.processes) == [events.IDLE_PID]


def test_a_fault_that_a_panic_cuts_short_is_told_and_traced(tmp_path, capfd):
    job, stream = Job(settings.complete(frames=16), "thrash 20 1"), bytearray()
    result = session.run(job, session.Console(on_events=stream.extend))
    end = 16 * (stream[::16].index(events.Kind.CHOOSE) + 1)
    words = ["--explain", f"--trace={tmp_path}/t", f"--report={tmp_path}/r"]
    given = run.parser().parse_args(words)
    with contextlib.ExitStack() as files:
        watchers = watched_run.Watchers(job, session.Console(), given, files)
        watchers.feed(bytes(stream[:end]))
        watchers.finish(result)
    trace = json.loads((tmp_path / "t").read_text())["traceEvents"]
    faults = [each["args"]["result"] for each in trace if each["name"] == "fault"]
    assert faults == ["handled"] * (stream[:end:16].count(events.Kind.FAULT) - 1) + ["unfinished"]
    for text in (capfd.readouterr().err, (tmp_path / "r").read_text()):
        assert "the run ended during this fault" in text


def test_a_damaged_program_has_no_names(tmp_path):
    whole = (ROOT / "build/user/thrash").read_bytes()
    entry = int.from_bytes(whole[24:28], "little")
    assert Program(ROOT / "build/user/thrash").function_at(entry) == "_start+0x0"
    for size in (0, 6, 40, len(whole) - 7):
        (tmp_path / "cut").write_bytes(whole[:size])
        assert Program(tmp_path / "cut").function_at(entry) is None
    assert Program(tmp_path / "missing").function_at(entry) is None


def test_steps_are_thinned_evenly_and_say_so():
    selection = Selection(range(1 << 62))
    for number in range(1, 100_001):
        if selection.wants(number):
            selection.add(number, number, 4000)
    kept = selection.steps()
    assert MOST_BYTES / 2 < 4000 * len(kept) <= MOST_BYTES
    assert kept[:101] == [*range(1, 101), 1281] and kept[-1] > 98_000
    assert "20 in a row out of every 1,280" in selection.notes(100_000)[0]


def test_a_timeline_widens_and_merges_without_losing_a_mark(monkeypatch):
    monkeypatch.setattr(timeline, "MOST_CELLS", 2000)
    line = timeline.Timeline(1, lambda time: {"clock": [time]})
    for now in range(5000):
        line.advance(now)
        line.mark(0, now, timeline.FAULTED)
    line.finish(5000)
    pages = line.pages(0, int)
    assert (line.width, line.series("clock", 0)) == (8, list(range(8, 5001, 8)))
    assert pages["rows"] == list(range(0, 5000, 1 << line.row_shift)) and line.row_shift > 0
    assert pages["cells"] == [[row // 8 << 3 | timeline.FAULTED] for row in pages["rows"]]
