"""Gathers events into episodes: a fault with all that was done for it, a choice, a batch.

The kernel is not pre-empted. So whatever happens while a process in a fault has the CPU belongs to
that fault, however the faults of several processes interleave.
"""
from typing import Callable, Optional

from .events import PAGE_BITS, PAGE_M, PAGE_SHIFT, FaultResult, Kind
from .mirror import Handler, Mirror
from .model import Batch, Choice, Fault
from .names import Names

SOURCES = (Kind.SWAP_IN, Kind.TEXT_LOAD, Kind.FILE_LOAD, Kind.ZERO_FILL, Kind.RECLAIM)


class Episodes:
    def __init__(self, mirror: Mirror, names: Names) -> None:
        self.mirror, self.names = mirror, names
        self.faults = 0  # begun so far
        self.choice: Optional[Choice] = None  # the latest, until its victim has gone
        self.on_fault: list[Callable[[Fault], None]] = []  # when it is over
        self.on_work: list[Callable[[Choice | Batch], None]] = []  # that is part of no fault
        self._work: Optional[Choice | Batch] = None  # that the coming events may add to
        self._is_in_fault = False
        self._for_surplus: Optional[bool] = None  # of the coming choice
        self.work_began = 0  # in cycles
        mirror.listen(self)
        for kind in SOURCES:
            mirror.on(kind, self._source_handler(kind))

    def _begin(self, work: Optional[Choice | Batch]) -> None:
        """Ends the work in hand."""
        if self._work and not self._is_in_fault:
            for listener in self.on_work:
                listener(self._work)
        fault = self.mirror.current.fault
        self._work, self._is_in_fault = work, fault is not None
        self.work_began = self.mirror.now
        self.choice = work if isinstance(work, Choice) else None
        if work and fault:
            fault.work.append(work)

    def _begin_batch(self, space_id: int, reason: Optional[int]) -> None:
        space = self.mirror.spaces[space_id]
        self._begin(Batch(space, space.owner, reason))

    def _end_work(self, _a: int = 0, _b: int = 0, _c: int = 0) -> None:
        if self._work:
            self._begin(None)

    at_time = at_switch = at_join = at_tick = at_suspend = at_resume = _end_work

    def _report(self, fault: Fault) -> None:
        fault.end, fault.process.fault = self.mirror.now, None
        for listener in self.on_fault:
            listener(fault)

    def finish(self) -> None:
        """Reports what a run that was cut short has left under way."""
        self._end_work()
        for process in self.mirror.processes.values():
            if process.fault:
                self._report(process.fault)

    def at_fault(self, address: int, eip: int, error: int) -> None:
        process = self.mirror.current
        if process.fault:  # the kernel itself has faulted, and will panic
            self._report(process.fault)
        self.faults += 1
        process.fault = Fault(self.faults, process, self.mirror.now, address, eip, error)

    def at_fault_done(self, result: int, _b: int, _c: int) -> None:
        self._end_work()
        process = self.mirror.current
        fault = process.fault
        assert fault
        fault.result = result
        if result != FaultResult.HANDLED:
            return  # at_refusal learns what comes of it
        self._report(fault)
        if space := process.space_of(fault.address):
            if page := space.pages.get(fault.address >> PAGE_SHIFT):
                page.bits |= fault.bits

    def at_refusal(self, signal: int, _b: int, _c: int) -> None:
        if fault := self.mirror.current.fault:
            fault.caught_signal = signal
            self._report(fault)

    def _source_handler(self, kind: Kind) -> Handler:
        def handle(_space: int, address: int, frame: int) -> None:
            fault = self.mirror.current.fault
            if fault and address >> PAGE_SHIFT == fault.address >> PAGE_SHIFT:
                fault.source, fault.frame = kind, frame
                fault.found_with = next((page.space.owner for page in self.mirror.pages_in[frame]),
                                        "")
        return handle

    def at_major_fault(self, _space: int, _address: int, slot: int) -> None:
        if fault := self.mirror.current.fault:
            fault.slot = slot

    def at_cow_copy(self, _space: int, _address: int, frame: int) -> None:
        if fault := self.mirror.current.fault:
            fault.copied_to = frame

    def at_soft_fault(self, _space: int, _address: int, _c: int) -> None:
        if fault := self.mirror.current.fault:
            fault.is_soft = True

    def at_stack_grown(self, _space: int, _address: int, _c: int) -> None:
        if fault := self.mirror.current.fault:
            fault.grew_the_stack = True

    def at_pin(self, _space: int, address: int, is_locked: int) -> None:
        fault = self.mirror.current.fault
        if fault and address == fault.page_address:
            fault.is_locked, fault.is_pinned = bool(is_locked), not is_locked

    def at_read_ahead(self, space: int, address: int, _c: int) -> None:
        if fault := self.mirror.current.fault:
            fault.read_ahead += 1
            return
        if not isinstance(self._work, Batch) or self._work.reason is not None:
            self._begin_batch(space, None)
        assert isinstance(self._work, Batch)
        self._work.pages.append(address)

    def at_trim(self, space: int, reason: int, _c: int) -> None:
        """The daemon announces each page by itself. Those that follow one another are one batch."""
        work = self._work
        if not (isinstance(work, Batch) and work.space.id == space and work.reason == reason):
            self._begin_batch(space, reason)

    def at_neighbour(self, for_surplus: int, _b: int, _c: int) -> None:
        self._for_surplus = bool(for_surplus)

    def at_choose(self, space_id: int, virtual_time: int, size: int) -> None:
        spaces = self.mirror.spaces
        space = spaces[space_id] if space_id else None
        ring = space.ring if space else spaces.global_ring
        assert ring
        choice = Choice(space, ring, virtual_time, size)
        choice.for_surplus, self._for_surplus = self._for_surplus, None
        self._begin(choice)

    def at_clear_r(self, space: int, address: int, _c: int) -> None:
        if self.choice and not self.choice.victim:
            self.choice.cleared.append((space, address))

    def at_clean(self, space: int, address: int, _c: int) -> None:
        if self.choice and not self.choice.victim:
            self.choice.cleaned.append((space, address))

    def at_rank(self, last_use: int, low: int, high: int) -> None:
        assert self.choice
        self.choice.last_use, self.choice.counter = last_use, high << 32 | low

    def at_victim(self, space: int, address: int, reason: int) -> None:
        choice = self.choice
        assert choice
        choice.passes = self.mirror.decoder.take_passes()
        choice.victim, choice.victim_bits = self.mirror.page(space, address), address & PAGE_BITS
        choice.owner, choice.reason = self.mirror.spaces[space].owner, self.names.reason(reason)

    def at_evict(self, _space: int, address: int, slot: int) -> None:
        work = self._work
        if isinstance(work, Batch):
            work.pages.append(address)
        elif work:
            work.is_evicted, work.is_dirty, work.slot = True, bool(address & PAGE_M), slot

    def at_swap_out(self, _frame: int, slot: int, _c: int) -> None:
        work = self._work
        if isinstance(work, Batch):
            work.writes += 1
        elif work and work.is_evicted and slot == work.slot:
            work.is_written = True
