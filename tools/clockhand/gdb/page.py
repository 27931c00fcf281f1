"""Where a program's page is now: in a frame, in a slot, in its file, or nowhere yet."""
from typing import Iterator, Optional

from .kernel import Kernel
from .paging import (D_SPACE_BASE, PAGE_SIZE, PTE_REFERENCED, PTE_RESIDENT, PTE_SWAPPED, PTE_USER,
                     TABLE_ENTRIES, TABLE_SPAN, as_offset, page_of, table_of)
from .structures import GuestError, Structure, Write

NOTES = TABLE_ENTRIES * 4  # from a PTE to its union pte_extra


class Page:
    def __init__(self, kernel: Kernel, space: Structure, linear: int) -> None:
        self._kernel, self.space, self.linear = kernel, space, page_of(linear)
        entry = kernel.word(space.directory + linear // TABLE_SPAN * 4)
        pte_at = table_of(entry) + linear // PAGE_SIZE % TABLE_ENTRIES * 4
        self.pte = kernel.word(pte_at) if entry & PTE_USER else 0
        self._note = kernel.word(pte_at + NOTES) if entry & PTE_USER else 0
        self.mapping = Structure(kernel, "mapping", self._note if self.pte & PTE_RESIDENT else 0)

    @staticmethod
    def of(kernel: Kernel, process: Structure, linear: int) -> "Page":
        space = process.d_space if linear >= D_SPACE_BASE else process.d_space.i_space
        return Page(kernel, space, linear)

    @staticmethod
    def mapped_by(kernel: Kernel, mapping: Structure) -> "Page":
        return Page(kernel, mapping.space, mapping.number * PAGE_SIZE)

    @property
    def region(self) -> Optional[Structure]:
        return self._kernel.region(self.space, self.linear)

    @property
    def _file_slot(self) -> int:
        """The slot that the region's file has for this page, or 0."""
        region = self.region
        if not region or not region.slots:
            return 0
        page = region.first_page + (self.linear - region.start) // PAGE_SIZE
        return self._kernel.slot_in(region.slots, page)

    @property
    def slot(self) -> int:
        """An untouched page of a file has the slot that its first fault will give it."""
        if self.mapping:
            return int(self.frame.slot)
        return self.pte // PAGE_SIZE if self.pte & PTE_SWAPPED else self._file_slot

    @property
    def frame(self) -> Structure:
        """Also one that still holds the page, though the PTE names a slot. False if none."""
        machine = self._kernel.globals
        frame: Structure = (machine.frames.table[self.mapping.page.frame] if self.mapping
                            else machine.swap.slots[self.slot].frame)
        return frame

    @property
    def frame_number(self) -> int:
        return number_of_frame(self._kernel, self.frame)

    @property
    def last_use(self) -> int:
        return int(self.mapping.ws_last_use) if self.mapping else self._note

    @property
    def is_referenced(self) -> bool:
        return bool(self.pte & (self._kernel.globals.referenced_bit | PTE_REFERENCED))

    @property
    def is_modified(self) -> bool:
        """As page_is_modified has it."""
        return bool(self.pte & self._kernel.globals.modified_bit or self.frame.dirty
                    or self._transfer == "write")

    @property
    def _transfer(self) -> str:
        return self._kernel.name_of("transfer", self.frame.transfer) if self.frame else "none"

    def _frame_bytes(self) -> Optional[int]:
        if not self.frame or self._transfer == "read":
            return None
        return int(self._kernel.globals.frames.memory) + self.frame_number * PAGE_SIZE

    def _slot_bytes(self) -> tuple[int, int]:
        """The address and size of what the slot holds. Zeros follow that."""
        swap = self._kernel.globals.swap
        if self._kernel.is_in_archive(self.slot):
            page = self._kernel.archive_page(self.slot)
            return page.bytes, page.size
        if not self.slot or swap.slots[self.slot].blank:
            return 0, 0
        return swap.ramdisk + (self.slot - 1) * PAGE_SIZE, PAGE_SIZE

    def place(self) -> str:
        transfer = describe_transfer(self._kernel, self.frame) if self.frame else ""
        frame = f"in frame {self.frame_number}" + f", in transit {transfer}" * bool(transfer)
        if self.mapping:
            state = self._kernel.name_of("mapping_state", self.mapping.state)
            return frame + f", {state}" * (state in ("pinned", "locked"))
        home = "in its file" if self._kernel.is_in_archive(self.slot) else f"in slot {self.slot}"
        if self.frame:
            return (f"{home}, and {frame}, which another page maps" if self.frame.users else
                    f"{home}, and still {frame}")
        if self._slot_bytes()[1]:
            return home
        region = self.region
        if not region:
            return "not mapped"
        if region.slots and not self._file_slot:
            return "past the end of its file"
        return "all zeros, with no frame yet"

    def read(self, offset: int, size: int) -> bytes:
        if start := self._frame_bytes():
            return self._kernel.read(start + offset, size)
        if not self.slot and ((region := self.region) is None or region.slots):
            raise GuestError(f"{as_offset(self.linear)} is {self.place()}")
        start, length = self._slot_bytes()
        length = min(size, length - offset)
        return (self._kernel.read(start + offset, length) if length > 0 else b"").ljust(size, b"\0")

    def writes_for(self, offset: int, data: bytes) -> list[Write]:
        """What to put where in the kernel's memory, to change what a store to this page would."""
        region, slot = self.region, self._kernel.globals.swap.slots[self.slot]
        if not region or self.linear < D_SPACE_BASE or region.never_writable or not (
                region.promised or region.shared):
            raise GuestError("that page is not writable")
        start, parting = self._frame_bytes(), []
        if not region.shared and self.mapping:
            parting = self._part_frame_from_slot()
        elif not region.shared and self.slot and (not self.pte or slot.users > 1):
            raise GuestError(f"that page is {self.place()}, which is not this process's alone; "
                             "let the program write to the page first")
        if start:
            return [*parting, (start + offset, data), self.frame.changed("dirty", True)]
        if self._slot_bytes()[1] and not self.frame:
            return [(self._slot_bytes()[0] + offset, data)]
        raise GuestError(f"that page is {self.place()}; let the program write to it first")

    def _part_frame_from_slot(self) -> list[Write]:
        """If others need only the slot, they keep it and we keep the frame, as in copy_on_write."""
        frame, slot = self.frame, self._kernel.globals.swap.slots[self.slot]
        is_wanted = self.slot and slot.users > 1
        if frame.users > 1 or (is_wanted and (self.is_modified or frame.transfer)):
            raise GuestError(f"that page is {self.place()}, which another process or a file needs "
                             "too; let the program write to the page first")
        return [slot.changed("frame", 0), slot.changed("users", slot.users - 1),
                frame.changed("slot", 0)] if is_wanted else []


def describe_transfer(kernel: Kernel, frame: Structure) -> str:
    """What the disk is doing with FRAME, or ""."""
    source = "from its file" if kernel.is_in_archive(frame.slot) else "from swap"
    return {"read": source, "write": "to swap"}.get(kernel.name_of("transfer", frame.transfer), "")


def number_of_frame(kernel: Kernel, frame: Structure) -> int:
    return int(frame.at - kernel.globals.frames.table.at) // kernel.layout["sizes"]["frame"]


def touched_pages(kernel: Kernel, space: Structure, region: Structure) -> Iterator[Page]:
    """Those of REGION that have, or had, a frame."""
    for start in range(region.start - region.start % TABLE_SPAN, region.end, TABLE_SPAN):
        if kernel.word(space.directory + start // TABLE_SPAN * 4) & PTE_USER:
            for linear in range(max(start, region.start), min(start + TABLE_SPAN, region.end),
                                PAGE_SIZE):
                page = Page(kernel, space, linear)
                if page.pte or page.last_use:
                    yield page
