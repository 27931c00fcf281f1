"""Words the kernel's episodes, for --explain and for the report."""
from typing import Iterator

from ..base.policies import all_policies
from ..machine.job import Job
from ..machine.settings import number
from ..show.summary import counted
from .episodes import Episodes
from .events import (ERROR_PRESENT, ERROR_USER, PAGE_BITS, PAGE_M, PAGE_R, FaultResult, Kind,
                     LoadReason, TrimReason, page_name, split_address)
from .hand import HandWords, Line, Visit, some
from .model import Batch, Choice, Fault

MOST_WORK_TOLD = 8

REFUSALS: dict[int, str] = {
    FaultResult.UNMAPPED: "no region holds that address",
    FaultResult.FORBIDDEN: "its region does not allow that access",
    FaultResult.PAST_THE_END: "it lies past the end of the mapped file",
    FaultResult.NO_STACK: "the stack must grow, but all of swap is promised, or too much is locked",
    FaultResult.NO_MEMORY: "the kernel has no memory for a page table or a mapping",
    FaultResult.DISK_ERROR: "the disk could not read the page",
}
CAUGHT_SIGNALS = {7: "SIGBUS", 11: "SIGSEGV"}  # by the guest's numbers, which a host may not share
# Why the page was absent, and how its frame is filled.
SOURCES: dict[int, tuple[str, str, str]] = {
    Kind.SWAP_IN: ("is not in memory: it is in swap",
                   "read", "the disk reads slot {slot} into frame {frame}"),
    Kind.TEXT_LOAD: ("is not in memory: it is code, in {code}",
                     "read", "the disk reads it from the file into frame {frame}"),
    Kind.FILE_LOAD: ("is not in memory: it is data, in a file",
                     "read", "the disk reads it from the file into frame {frame}"),
    Kind.ZERO_FILL: ("is not in memory, and has never been written",
                     "fill", "frame {frame} is filled with zeros; no read is needed"),
    Kind.RECLAIM: ("is not mapped here, but a frame holds it already{found_with}",
                   "reclaim", "frame {frame} is mapped here too, so it needs no read of its own"),
}
TRIMS: dict[int, str] = {
    TrimReason.OUTSIDE_WORKING_SET: "free frames are few, so the daemon takes {pages} outside "
                                    "the working set of {owner}",
    TrimReason.LOW_FAULT_RATE: "{owner} seldom faults, so it gives up {pages} not used lately",
    TrimReason.IDLE: "code and data compete by idle time, so {owner} loses {pages} long unused",
    TrimReason.SUSPENDED: "the suspension takes {pages} from {owner}",
}
RESUMPTIONS: dict[int, str] = {
    LoadReason.FITS: "fits beside the others",
    LoadReason.TURN: "does not fit beside the others, but its turn has come",
    LoadReason.ALL_SLEEP: "does not fit beside the others, but they all sleep",
    LoadReason.SHORT: "is small and the process is young, so it cuts in as a short command",
}


def suspension(claim: int, all_claims: int) -> str:
    return (f"is suspended: the claims come to {counted(all_claims, 'frame')}, more than memory "
            f"holds, and its claim of {claim:,} is the largest that may go")


def resumption(reason: int, claim: int) -> str:
    return f"is resumed: its claim of {counted(claim, 'frame')} {RESUMPTIONS[reason]}"


def visits_of(choice: Choice) -> tuple[list[Visit], list[tuple[int, int]]]:
    """The pages passed; and the space and address of those that lost R without being passed."""
    cleared, cleaned = dict.fromkeys(choice.cleared, True), dict.fromkeys(choice.cleaned, True)
    visits = []
    for _, space, word, last_use in choice.passes.tolist():
        bits, key = word & PAGE_BITS, (space, word & ~PAGE_BITS)
        # The event has the bits as the hand left them.
        was_cleared = not bits & PAGE_R and cleared.pop(key, False)
        was_cleaned = cleaned.pop(key, False)
        visits.append(Visit(page_name(key[1]), bits | was_cleared * PAGE_R | was_cleaned * PAGE_M,
                            choice.virtual_time - last_use, was_cleared, was_cleaned))
    return visits, list(cleared)


def ring_name(space_owner: str | None) -> str:
    return f"the ring of {space_owner}" if space_owner else "the global ring"


class Story:
    def __init__(self, episodes: Episodes, job: Job) -> None:
        self._names, self._mirror = episodes.names, episodes.mirror
        self.policy = all_policies()[str(job.settings["policy"])]
        self.hand = HandWords(self.policy, number(job.settings, "tau"), " ms")

    def time(self, cycles: int) -> str:
        return f"{self._mirror.milliseconds(cycles):,.3f} ms"

    def touch(self, fault: Fault) -> str:
        """Who touched what."""
        space, offset = split_address(fault.address)
        verb = "writes" if fault.is_write else "fetches" if space == "I" else "reads"
        what = f"{verb} {'linear address' if space == 'K' else f'{space}-space'} 0x{offset:08x}"
        if not fault.error & ERROR_USER:
            return f"the kernel {what} for {fault.process.label}"
        library = fault.process.text and fault.process.text.library_at(fault.eip)
        where = self._names.instruction(fault.process.program, library, fault.eip)
        return f"{fault.process.label} {what} at {where}"

    def _absence(self, fault: Fault, source: int) -> str:
        library = fault.process.text and fault.process.text.library_at(fault.address)
        code = f"the library {self._names.library(library)}" if library else "the program's file"
        found_with = f", for {fault.found_with}" if fault.found_with else ""
        return SOURCES[source][0].format(code=code, found_with=found_with)

    def _why(self, fault: Fault) -> str:
        page = f"page {page_name(fault.address)}"
        if fault.source is not None:
            grown = "; the stack grows to hold it" if fault.grew_the_stack else ""
            return f"{page} {self._absence(fault, fault.source)}{grown}"
        if fault.is_soft:
            return f"{page} is in memory, but protected so that the kernel can note R and M"
        if not fault.error & ERROR_PRESENT:
            is_late = fault.result == FaultResult.HANDLED and fault.copied_to is None
            shared = "; it is on its way in, or there already" if is_late else ""
            return f"the PTE of {page} is not valid{shared}"
        if fault.result in (FaultResult.UNMAPPED, FaultResult.FORBIDDEN):
            return f"the PTE of {page} forbids it"
        return f"{page} is write-protected, for copy-on-write"

    @staticmethod
    def _whose(fault: Fault, choice: Choice) -> Iterator[Line]:
        """Why a fault turns to a ring that is not its process's."""
        taker = f"pid {fault.process.pid}"
        if choice.for_surplus:
            yield "share", (f"no page lies outside a working set, and {taker} holds less than its "
                            f"neighbour, so the victim comes from {choice.owner}")
        elif choice.for_surplus is not None:
            yield "share", (f"{taker} has no page of its own to give up, so the victim comes "
                            f"from {choice.owner}")
        elif choice.space and fault.process.pid not in choice.users:
            yield "share", f"free frames are few, and {choice.owner} holds more than its quota"

    def _eviction(self, choice: Choice) -> Line:
        if not choice.is_evicted:
            return "evict", "it stays for now: there is no free slot to write it to"
        if choice.is_written:
            return "write", f"it is dirty, so the disk writes it to slot {choice.slot}"
        if choice.is_dirty:
            return "evict", "it is unmapped; its frame is still shared or busy, so the write waits"
        if choice.victim_bits & PAGE_M:
            return "write", f"it is unmapped; the disk is writing it to slot {choice.slot}"
        copy = ("its file has a copy" if self._mirror.is_in_archive(choice.slot) else
                f"slot {choice.slot} has a copy" if choice.slot else "it can be zeroed again")
        return "evict", f"it is clean and {copy}, so it is dropped with no write"

    def _choice(self, choice: Choice) -> Iterator[Line]:
        if not choice.victim:
            return
        visits, cleared = visits_of(choice)
        ring = f"{ring_name(choice.owner if choice.space else None)}, which has {choice.size:,}"
        yield from self.hand.passes(visits, ring)
        yield from self.hand.cleared_apart([page_name(address) for _, address in cleared])
        yield self.hand.victim(page_name(choice.victim.address), choice.victim.frame,
                               choice.victim_bits, choice.virtual_time - choice.last_use,
                               choice.counter, choice.reason, choice.owner)
        yield self._eviction(choice)

    @staticmethod
    def _batch(batch: Batch) -> Iterator[Line]:
        if not batch.pages:
            return
        pages = counted(len(batch.pages), "page")
        names = some(batch.pages, page_name)
        if batch.reason is None:
            yield "prepage", f"{pages} of the working set of {batch.owner} come back: {names}"
            return
        yield "trim", f"{TRIMS[batch.reason].format(pages=pages, owner=batch.owner)}: {names}"
        if batch.writes:
            yield "write", f"the disk writes {counted(batch.writes, 'dirty page')} in one request"

    def work(self, work: Choice | Batch) -> Iterator[Line]:
        return self._choice(work) if isinstance(work, Choice) else self._batch(work)

    def _ending(self, fault: Fault) -> Line:
        if fault.result is None:
            return "stop", "the run ended during this fault"
        if fault.caught_signal:
            return "signal", (f"{REFUSALS[fault.result]}, so the program's handler for "
                              f"{CAUGHT_SIGNALS[fault.caught_signal]} runs")
        if fault.result != FaultResult.HANDLED:
            return "refuse", REFUSALS[fault.result]
        waited = f"after {self.time(fault.end - fault.start)}, " if fault.end > fault.start else ""
        return "restart", f"{waited}the instruction runs again"

    def fault(self, fault: Fault) -> Iterator[Line]:
        yield "why", self._why(fault)
        work = [each for each in fault.work if isinstance(each, Choice) or each.pages]
        for each in work[:MOST_WORK_TOLD]:
            if isinstance(each, Choice) and each.victim:
                yield from self._whose(fault, each)
            yield from self.work(each)
        if len(work) > MOST_WORK_TOLD:
            yield "more", f"further choices and trims follow: {len(work) - MOST_WORK_TOLD:,}"
        if fault.source is not None:
            if not work and fault.source != Kind.RECLAIM:
                yield "frame", f"frame {fault.frame} is free, so no page has to go"
            _, step, text = SOURCES[fault.source]
            ahead = f", and {counted(fault.read_ahead, 'neighbour')} too" * (fault.read_ahead > 0)
            yield step, text.format(slot=fault.slot, frame=fault.frame) + ahead
        if fault.is_pinned:
            yield "pin", "this instruction keeps faulting, so the page is kept off the ring for now"
        if fault.is_locked:
            yield "lock", "the program has locked its region, so the page is kept off the ring"
        if fault.copied_to is not None:
            yield "copy", f"the shared page is copied to frame {fault.copied_to}, for this process"
        elif (fault.result == FaultResult.HANDLED and fault.error & ERROR_PRESENT
              and fault.source is None and not fault.is_soft):
            yield "keep", "nobody else needs this frame now, so it is not copied"
        yield self._ending(fault)
