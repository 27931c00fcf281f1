"""The kernel's processes, spaces and regions, as they stand in a stopped machine."""
import re
from typing import Callable, Iterator, Optional

from .code import Code, Library
from .paging import D_SPACE_BASE, PAGE_SIZE
from .structures import Layout, Memory, Structure

IDLE_THREAD = 0  # the relay knows every other thread by its pid
MESSENGER_ADDRESS = 0xFFFFFFF0  # where the relay pretends to stop when it wants gdb's attention

# A file's bytes follow its header and its name in the boot archive.
ARCHIVE_ENTRY = re.compile(rb".*070701[0-9a-fA-F]{96}0{8}([^\0]+)\0+", re.DOTALL)
LONGEST_ARCHIVE_ENTRY = 1200
IN_SWAP = "a file in swap"  # Such a file need not have a name, and the host has no copy of it.


class Kernel(Memory):
    def __init__(self, layout: Layout, read_block: Callable[[int, int], bytes]) -> None:
        super().__init__(layout, read_block)
        self.globals = Structure(self, "globals", 0)
        self._file_names: dict[int, str] = {}

    def processes(self) -> Iterator[Structure]:
        return self.items(self.globals.processes, "process", "in_processes")

    def process(self, pid: int) -> Optional[Structure]:
        current: Structure = self.globals.current
        if current.pid == pid:
            return current
        return next((process for process in self.processes() if process.pid == pid), None)

    def is_in_archive(self, slot: int) -> bool:
        return bool(slot > self.globals.swap.total)

    def archive_page(self, slot: int) -> Structure:
        page: Structure = self.globals.swap.archive_pages[slot - self.globals.swap.total - 1]
        return page

    def slot_in(self, slots: Structure, page: int) -> int:
        """As slot_list_at does, but returns 0 for a PAGE past the end."""
        if page >= slots.pages:
            return 0
        if slots.archive_start:
            return int(slots.archive_start) + page
        length, entry = self.layout["sizes"]["slot_node"] // 4, int(slots.root.at)
        for span in (length * length, length, 1):
            entry = self.word(entry + page // span % length * 4)
        return entry

    def _name_in_archive(self, start: int) -> str:
        """The path of the file whose bytes begin at START."""
        if start not in self._file_names:
            entry = ARCHIVE_ENTRY.fullmatch(
                self.read(start - LONGEST_ARCHIVE_ENTRY, LONGEST_ARCHIVE_ENTRY))
            self._file_names[start] = entry[1].decode(errors="surrogateescape") if entry else ""
        return self._file_names[start]

    def file_name(self, slots: Structure) -> str:
        if not slots.pages:
            return "an empty file"
        if slots.archive_start:
            return self._name_in_archive(self.archive_page(slots.archive_start).bytes)
        return "shared memory" if slots.has_no_file else IN_SWAP

    def program(self, process: Optional[Structure]) -> str:
        """The file that it runs, which its arguments need not say; or ""."""
        if not process or not process.d_space:
            return ""
        start = process.d_space.i_space.program
        return self._name_in_archive(start) if start else IN_SWAP

    def code(self, process: Optional[Structure]) -> Code:
        if not process or not process.d_space or not process.d_space.i_space.is_changed:
            return Code(self.program(process))
        return Code(self.program(process), tuple(
            Library(self.file_name(each.slots), each.start - each.first_page * PAGE_SIZE,
                    each.start, each.end)
            for each in self.regions(process.d_space.i_space) if each.runs_as_code and each.slots))

    def short_name(self, process: Structure) -> str:
        return self.program(process).rpartition("/")[2] or "no program"

    def title(self, process: Structure) -> str:
        return f"pid {process.pid} ({self.short_name(process)})"

    def regions(self, space: Structure) -> Iterator[Structure]:
        return self.items(space.regions, "region", "in_space")

    def region(self, space: Structure, linear: int) -> Optional[Structure]:
        return next((each for each in self.regions(space) if each.start <= linear < each.end), None)

    def linear(self, process: Optional[Structure], address: int) -> int:
        """An offset is in I-space if there is code at it. A higher address is linear already."""
        is_code = process and process.d_space and self.region(process.d_space.i_space, address)
        return address if is_code or address >= D_SPACE_BASE else D_SPACE_BASE + address

    def trap_frame(self, process: Structure) -> Structure:
        return Structure(self, "trap_frame", process.stack_top)[-1]

    def users_of(self, space: Structure) -> list[Structure]:
        return [process for process in self.processes()
                if process.d_space and space.at in (process.d_space.at, process.d_space.i_space.at)]
