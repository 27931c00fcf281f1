"""The charts of a run's report: follows the events into a Timeline."""
from dataclasses import dataclass
from typing import Optional

from .events import IDLE_PID, KERNEL_BASE, PAGE_SHIFT, page_name
from .mirror import Mirror
from .model import Process, Space
from .timeline import EVICTED, FAULTED, MOST_LANES, USED, Sample, Timeline

FIRST_WIDTH = 1000  # cycles
RESIDENT, WORKING_SET, IS_SUSPENDED, SUSPENSIONS, CLAIM = range(5)


@dataclass
class Lane:
    """A process's data, or a program's code, or all that came too late for a lane of their own."""

    index: int
    name: str
    is_code: bool = False
    is_the_shell: bool = False
    suspensions: int = 0


class RunCharts:
    def __init__(self, mirror: Mirror) -> None:
        self._mirror = mirror
        self._timeline = Timeline(FIRST_WIDTH, self._sample)
        self._lanes: dict[int | str | None, Lane] = {}  # by pid or program
        self._lane_of: dict[int, Lane] = {}  # by space
        self._faults = self._swap_ins = self._swap_outs = 0
        self._user = self._user_before = self._user_since = 0  # all in cycles
        self._idle = 0
        self._idle_since: Optional[int] = None
        mirror.listen(self)
        mirror.on_exec.append(self._give_lanes)

    def _lane(self, key: int | str, name: str) -> Lane:
        if key not in self._lanes and len(self._lanes) >= MOST_LANES:
            return self._lanes.setdefault(None, Lane(MOST_LANES, "all the others"))
        lane = self._lanes.setdefault(key, Lane(len(self._lanes), name, isinstance(key, str)))
        lane.name = name
        return lane

    def _give_lanes(self, process: Process) -> None:
        assert process.data and process.text
        for space, lane in ((process.data, self._lane(process.pid, process.label)),
                            (process.text, self._lane(process.program, process.text.owner))):
            self._lane_of[space.id] = lane
            lane.is_the_shell = process.is_the_shell and lane.index < MOST_LANES

    def _sample(self, time: int) -> Sample:
        now = self._mirror.now
        # User time is known only where an event gives it, and is spread evenly in between.
        share = min(max(time - self._user_since, 0) / max(now - self._user_since, 1), 1)
        user = self._user_before + (self._user - self._user_before) * share
        idle = self._idle + (0 if self._idle_since is None else max(time - self._idle_since, 0))
        lanes = {str(lane.index): [0, 0, 0, lane.suspensions, 0] for lane in self._lanes.values()}
        for space in self._mirror.spaces.values():
            if lane := self._lane_of.get(space.id):
                values = lanes[str(lane.index)]
                values[RESIDENT] += len(space.pages)
                values[WORKING_SET] += space.working_set
                values[CLAIM] += space.claim
                values[IS_SUSPENDED] += _is_suspended(space)
        return {"machine": (self._faults, self._swap_ins, self._swap_outs,
                            round(self._mirror.milliseconds(round(user)), 4),
                            round(self._mirror.milliseconds(idle), 4), self._mirror.all_claims),
                **lanes}

    def at_time(self, user_low: int, _b: int, _c: int) -> None:
        now = self._mirror.now
        self._user += (user_low - self._user) & 0xffffffff
        if self._idle_since is not None:
            self._user_before = self._user
        if now >= self._timeline.column_ends:
            self._timeline.advance(now)
        self._user_before, self._user_since = self._user, now

    def at_switch(self, pid: int, _b: int, _c: int) -> None:
        now = self._mirror.now
        if now >= self._timeline.column_ends:
            self._timeline.advance(now)
        if self._idle_since is not None:
            self._idle += now - self._idle_since
        self._idle_since = now if pid == IDLE_PID else None

    def _mark(self, space: int, address: int, mark: int) -> None:
        if lane := self._lane_of.get(space):
            self._timeline.mark(lane.index, address >> PAGE_SHIFT, mark)

    def at_fault(self, address: int, _eip: int, _error: int) -> None:
        self._faults += 1
        space = self._mirror.current.space_of(address)
        if space and address < KERNEL_BASE:
            self._mark(space.id, address, FAULTED)

    def at_used(self, space: int, address: int, _c: int) -> None:
        self._mark(space, address, USED)

    def at_evict(self, space: int, address: int, _slot: int) -> None:
        self._mark(space, address, EVICTED)

    def at_swap_in(self, _space: int, _address: int, _frame: int) -> None:
        self._swap_ins += 1

    def at_swap_out(self, _frame: int, _slot: int, _c: int) -> None:
        self._swap_outs += 1

    def at_fork(self, pid: int, _space: int, _parent: int) -> None:
        self._give_lanes(self._mirror.processes[pid])

    def at_exit(self, _pid: int, _status: int, _c: int) -> None:
        if len(self._lane_of) > 2 * len(self._mirror.spaces):
            self._lane_of = {space: lane for space, lane in self._lane_of.items()
                             if space in self._mirror.spaces}

    def at_suspend(self, pid: int, _claim: int, _all_claims: int) -> None:
        if data := self._mirror.processes[pid].data:
            self._lane_of[data.id].suspensions += 1

    def _lane_json(self, lane: Lane) -> dict[str, object]:
        timeline, key = self._timeline, str(lane.index)
        names = ("resident", "workingSet", "suspended", "suspensions", "claim")
        return {"name": lane.name, "isMinor": lane.is_code or lane.is_the_shell,
                **{name: timeline.series(key, index) for index, name in enumerate(names)},
                **timeline.pages(lane.index, lambda page: page_name(page << PAGE_SHIFT))}

    def finish(self) -> dict[str, object]:
        timeline, milliseconds = self._timeline, self._mirror.milliseconds
        timeline.finish(self._mirror.now)
        names = ("faults", "swapIns", "swapOuts", "user", "idle", "allClaims")
        return {"unit": "ms", "width": milliseconds(timeline.width),
                "end": milliseconds(self._mirror.now), "pagesInRow": 1 << timeline.row_shift,
                **{name: timeline.series("machine", index) for index, name in enumerate(names)},
                "lanes": [self._lane_json(lane) for lane in self._lanes.values()],
                "notes": [f"Summarised: the first {MOST_LANES} processes and programs have charts "
                          "of their own, and all the others share one."] * (None in self._lanes)}


def _is_suspended(space: Space) -> bool:
    return space.program is None and any(user.is_suspended for user in space.users.values())
