"""Where a program's page is now: in a frame, in a slot, in its file, or nowhere yet."""
from typing import Iterator, Optional

from .kernel import Kernel
from .paging import (D_SPACE_BASE, PAGE_SIZE, PTE_REFERENCED, PTE_RESIDENT, PTE_SWAPPED, PTE_USER,
                     TABLE_ENTRIES, TABLE_SPAN, as_offset, page_of, table_of)
from .structures import GuestError, Structure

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
    def slot(self) -> int:
        if self.mapping:
            return int(self.frame.slot)
        return self.pte // PAGE_SIZE if self.pte & PTE_SWAPPED else 0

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
                    or self._transfer == "to swap")

    @property
    def _transfer(self) -> str:
        return self._kernel.name_of("transfer", self.frame.transfer) if self.frame else "none"

    def _frame_bytes(self) -> Optional[int]:
        if not self.frame or self._transfer == "from swap":
            return None
        return int(self._kernel.globals.frames.memory) + self.frame_number * PAGE_SIZE

    def _slot_bytes(self) -> Optional[int]:
        swap = self._kernel.globals.swap
        if not self.slot or swap.slots[self.slot].blank:
            return None
        return int(swap.ramdisk) + (self.slot - 1) * PAGE_SIZE

    def _file_part(self) -> tuple[int, int]:
        """The address and size of what the region's file has for this page."""
        region = self.region
        if not region:
            raise GuestError(f"nothing is mapped at {as_offset(self.linear)}")
        offset = self.linear - region.start
        return region.file_bytes + offset, max(0, min(region.file_size - offset, PAGE_SIZE))

    def place(self) -> str:
        transfer = "" if self._transfer == "none" else f", in transit {self._transfer}"
        if self.mapping:
            state = self._kernel.name_of("mapping_state", self.mapping.state)
            return f"in frame {self.frame_number}{transfer}" + ", pinned" * (state == "pinned")
        if self.frame:
            return f"in slot {self.slot}, and still in frame {self.frame_number}{transfer}"
        if self.slot:
            return f"in slot {self.slot}"
        if not self.region:
            return "not mapped"
        return "in its file" if self._file_part()[1] else "all zeros, with no frame yet"

    def read(self, offset: int, size: int) -> bytes:
        if start := self._frame_bytes() or self._slot_bytes():
            return self._kernel.read(start + offset, size)
        start, length = (0, 0) if self.slot else self._file_part()
        length = min(size, length - offset)
        return (self._kernel.read(start + offset, length) if length > 0 else b"").ljust(size, b"\0")

    def writes_for(self, offset: int, data: bytes) -> list[tuple[int, bytes]]:
        """What to put where in the kernel's memory, to change this process's page and no other."""
        region, slot = self.region, self._kernel.globals.swap.slots[self.slot]
        holders = self.frame.users + max(slot.users - 1, 0) if self.frame else slot.users
        if not region or self.linear < D_SPACE_BASE or not (region.promised or region.shared):
            raise GuestError("that page is not writable")
        if holders > 1 and not region.shared:
            raise GuestError("since a fork, another process shares that page")
        if start := self._frame_bytes():
            return [(start + offset, data), self.frame.with_flag("dirty")]
        if start := self._slot_bytes():
            return [(start + offset, data)]
        raise GuestError("that page has neither a frame nor a slot until the program touches it")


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
