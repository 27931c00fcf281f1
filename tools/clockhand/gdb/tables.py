"""vm ps, pages, ring, frames and swap."""
from collections import defaultdict
from typing import Iterator

from ..show.summary import counted
from .claims import all_claims, claim_of, last_decision
from .command import expect_nothing, print_table
from .kernel import Kernel
from .page import Page, describe_transfer, number_of_frame, touched_pages
from .paging import D_SPACE_BASE, PAGE_SIZE, as_offset
from .structures import Structure
from .target import Target


def _owner(kernel: Kernel, space: Structure) -> str:
    users = kernel.users_of(space)
    if not users:
        return f"space {space.id}"
    if space.i_space:
        return kernel.title(users[0])
    if space.is_changed:  # so other processes of that program may have other I-spaces
        return f"text of {' and '.join(map(kernel.title, users))}"
    return f"text of {kernel.short_name(users[0])}"


def _name(kernel: Kernel, page: Page) -> str:
    return f"{_owner(kernel, page.space)} {as_offset(page.linear)}"


def _all_pages(kernel: Kernel) -> Iterator[Page]:
    for space in kernel.items(kernel.globals.spaces, "space", "in_spaces"):
        for region in kernel.regions(space):
            yield from touched_pages(kernel, space, region)


def _bits(page: Page) -> list[object]:
    return [int(page.is_referenced), int(page.is_modified)] if page.mapping else ["-", "-"]


def _ring(kernel: Kernel, resident_set: Structure) -> Iterator[Page]:
    place = resident_set.hand
    for _ in range(min(resident_set.size, kernel.globals.frames.total)):
        mapping = Structure(kernel, "mapping", place.at - kernel.offset("mapping", "page"))
        yield Page.mapped_by(kernel, mapping)
        place = place.next


class Tables:
    def __init__(self, target: Target) -> None:
        self._target = target

    def ps(self, argument: str) -> None:
        """List the processes, with their virtual times, working sets and claims.
        Usage: vm ps
        Sizes are in pages of D-space; `text` is the resident part of the shared I-space.
        A * marks the one that has the CPU."""
        expect_nothing("ps", argument)
        kernel, rows = self._target.kernel(), []
        for process in kernel.processes():
            data = process.d_space
            state = kernel.name_of("process_activity", process.activity)
            sizes = ([data.own_set.now, data.resident, data.working_set, data.i_space.resident,
                      claim_of(data)] if data else ["-"] * 5)
            rows.append(["*" * (process.at == kernel.globals.current.at), str(process.pid),
                         "suspended" if process.suspended and data else state, *sizes,
                         kernel.word(process.counts.of), kernel.string(process.command)])
        print_table(["", "pid", "state", "virtual ms", "resident", "working set", "text", "claim",
                     "faults", "command"], rows)
        if decisions := list(filter(None, (last_decision(kernel, each)
                                           for each in kernel.processes()))):
            print(f"The claims come to {all_claims(kernel):,} of {kernel.globals.frames.total:,} "
                  "frames.", *decisions, sep="\n")

    def pages(self, pid: str) -> None:
        """List a process's regions, and where each page that it has touched is now.
        Usage: vm pages [PID]
        `unused ms` is the virtual time since the kernel last saw the page in use."""
        process = self._target.process(pid)
        kernel = self._target.kernel()
        print(f"{kernel.title(process)}, at virtual time {process.d_space.own_set.now} ms")
        for space in (process.d_space.i_space, process.d_space):
            for region in kernel.regions(space):
                pages = list(touched_pages(kernel, space, region))
                print(f"\n{describe_region(kernel, region)}; {len(pages):,} touched")
                if pages:
                    print_table(["  page", "R", "M", "unused ms", "where"], [
                        [f"  {as_offset(page.linear)}", *_bits(page),
                         space.own_set.now - page.last_use if page.last_use else "-",
                         page.place()]
                        for page in pages])

    def ring(self, argument: str) -> None:
        """Show the ring that the policy chooses from, starting at the hand.
        Usage: vm ring [text] [PID]
        With `text`, the ring of the program's I-space. A page's age is the set's virtual time
        less the page's last_use; that and the counter are the policy's to keep."""
        process = self._target.process(argument.removeprefix("text").strip())
        kernel = self._target.kernel()
        space = process.d_space.i_space if argument.startswith("text") else process.d_space
        ring, policy = space.set, kernel.globals.settings.replacement
        is_global = ring.at == kernel.globals.global_set.at
        owner = "all processes" if is_global else _owner(kernel, space)
        print(f"{owner}: {counted(ring.size, 'page')} under {kernel.string(policy.policy.name)}, "
              f"virtual time {ring.now} ms, tau {policy.tau} ms")
        print_table(["", "page", "frame", "R", "M", "age", "counter"], [
            ["hand ->" * (index == 0), _name(kernel, page) if is_global else as_offset(page.linear),
             str(page.frame_number), *_bits(page), ring.now - page.mapping.page.last_use,
             page.mapping.page.counter] for index, page in enumerate(_ring(kernel, ring))])

    def frames(self, argument: str) -> None:
        """List the frames that are in use, and the pages that each holds.
        Usage: vm frames
        A dirty frame differs from its slot. A frame with no page is freed when the disk is done.
        The slot is `file` where the frame holds a page of a file of the boot archive."""
        expect_nothing("frames", argument)
        kernel, rows = self._target.kernel(), []
        frames, holders = kernel.globals.frames, defaultdict(list)
        for page in _all_pages(kernel):
            if page.mapping:
                holders[page.frame_number].append(page)
        for number in range(frames.total):
            frame, pages = frames.table[number], holders[number]
            if frame.users or frame.transfer:
                is_dirty = frame.dirty or any(page.is_modified for page in pages)
                rows.append([str(number), frame.users, "dirty" if is_dirty else "clean",
                             "file" if kernel.is_in_archive(frame.slot) else str(frame.slot or "-"),
                             describe_transfer(kernel, frame) or "-",
                             ", ".join(_name(kernel, page) for page in pages)])
        print(f"{frames.total:,} frames: {frames.free:,} free, {frames.leaving:,} leaving")
        print_table(["frame", "users", "state", "slot", "transfer", "pages"], rows)

    def swap(self, argument: str) -> None:
        """List the slots of the swap area that hold a page, and whose it is.
        Usage: vm swap
        `frame` is a frame that holds the page as well, perhaps in a newer version."""
        expect_nothing("swap", argument)
        kernel = self._target.kernel()
        swap, holders = kernel.globals.swap, defaultdict(list)
        for page in _all_pages(kernel):
            if page.slot and not kernel.is_in_archive(page.slot):
                holders[page.slot].append(_name(kernel, page))
        for slots in kernel.items(kernel.globals.slot_lists, "slot_list", "in_slot_lists"):
            for number in range(0 if slots.archive_start else slots.pages):
                holders[kernel.slot_in(slots, number)].append(
                    f"page {number} of {kernel.file_name(slots)}")
        print(f"{swap.total:,} slots: {swap.total - swap.free:,} in use, "
              f"{swap.promised:,} promised")
        print_table(["slot", "users", "frame", "pages"], [
            [str(slot), swap.slots[slot].users,
             str(number_of_frame(kernel, frame)) if (frame := swap.slots[slot].frame) else "-",
             ", ".join(names)]
            for slot, names in sorted(holders.items())])


def describe_region(kernel: Kernel, region: Structure) -> str:
    pages = counted((region.end - region.start) // PAGE_SIZE, "page")
    contents = (f"{kernel.file_name(region.slots)} from page {region.first_page}" if region.slots
                else kernel.name_of("region_kind", region.kind))
    access = kernel.name_of("access", region.access).replace("none", "no")
    is_placeholder = bool(region.runs_as_code and region.start >= D_SPACE_BASE)
    return (f"{as_offset(region.start)}, {pages}: {contents}, {access} access"
            + ", shared" * bool(region.shared) + ", locked" * bool(region.locked)
            + ", runs in I-space" * is_placeholder)
