"""The kernel's processes, spaces and regions, as they stand in a stopped machine."""
import re
from typing import Callable, Iterator, Optional

from .paging import D_SPACE_BASE
from .structures import Layout, Memory, Structure

IDLE_THREAD = 0  # the relay knows every other thread by its pid
MESSENGER_ADDRESS = 0xFFFFFFF0  # where the relay pretends to stop when it wants gdb's attention

# A file's bytes follow its header and its name in the boot archive.
ARCHIVE_ENTRY = re.compile(rb".*070701[0-9a-fA-F]{96}0{8}([^\0]+)\0+", re.DOTALL)
LONGEST_ARCHIVE_ENTRY = 384


class Kernel(Memory):
    def __init__(self, layout: Layout, read_block: Callable[[int, int], bytes]) -> None:
        super().__init__(layout, read_block)
        self.globals = Structure(self, "globals", 0)
        self._program_names: dict[int, str] = {}

    def processes(self) -> Iterator[Structure]:
        return self.items(self.globals.processes, "process", "in_processes")

    def process(self, pid: int) -> Optional[Structure]:
        current: Structure = self.globals.current
        if current.pid == pid:
            return current
        return next((process for process in self.processes() if process.pid == pid), None)

    def program(self, process: Optional[Structure]) -> str:
        """The file that it runs, which its arguments need not say; or ""."""
        if not process or not process.d_space:
            return ""
        start = process.d_space.i_space.program
        if start not in self._program_names:
            entry = ARCHIVE_ENTRY.fullmatch(
                self.read(start - LONGEST_ARCHIVE_ENTRY, LONGEST_ARCHIVE_ENTRY))
            self._program_names[start] = entry[1].decode(errors="surrogateescape") if entry else ""
        return self._program_names[start]

    def title(self, process: Structure) -> str:
        return f"pid {process.pid} ({self.program(process) or 'no program'})"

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
