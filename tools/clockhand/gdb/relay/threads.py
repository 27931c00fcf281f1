"""Processes as gdb's threads: which one runs, and the registers and memory of each."""
from typing import Iterator, Optional

from ..code import Code
from ..kernel import IDLE_THREAD, Kernel
from ..page import Page
from ..paging import KERNEL_BASE, KERNEL_STACKS, PAGE_SIZE
from ..structures import GuestError, Structure
from .cpu import Cpu, Registers

SAVED_BY_A_SWITCH = ("edi", "esi", "ebx", "ebp", "eip")  # see context_switch
KERNEL_SEGMENTS = {"cs": 0x08, "ss": 0x10, "ds": 0x10, "es": 0x10}


def _pieces(address: int, size: int) -> Iterator[tuple[int, int]]:
    """Each lies within one page."""
    end = address + size
    while address < end:
        length = min(end - address, PAGE_SIZE - address % PAGE_SIZE)
        yield address, length
        address += length


class Threads:
    def __init__(self, cpu: Cpu, kernel: Kernel) -> None:
        self._cpu, self._kernel = cpu, kernel

    def running(self) -> int:
        """By the stack in use: `current` changes a little before that does."""
        registers, current = self._cpu.registers, self._kernel.globals.current
        stack = registers.get("esp")
        if registers.in_user_mode or 0 <= current.stack_top - stack <= 2 * PAGE_SIZE:
            return int(current.pid)
        above = [(process.stack_top, process.pid) for process in self._kernel.processes()
                 if process.stack_top >= stack >= KERNEL_STACKS]
        return int(min(above)[1]) if above else IDLE_THREAD

    def process(self, thread: int) -> Optional[Structure]:
        return self._kernel.process(thread)

    def code(self, thread: int) -> Code:
        return self._kernel.code(self.process(thread))

    def names(self) -> dict[int, str]:
        running = self.running()
        return {IDLE_THREAD: "idle", **{
            process.pid: self._kernel.title(process) for process in self._kernel.processes()
            if self._kernel.name_of("process_activity", process.activity) != "ended"
            or process.pid == running}}

    def registers(self, thread: int) -> Registers:
        if thread == self.running():
            return self._cpu.registers
        context = (self.process(thread) or self._kernel.globals.idle).context
        saved = {name: self._kernel.word(context + 4 * index)
                 for index, name in enumerate(SAVED_BY_A_SWITCH)}
        return self._cpu.registers.changed(**saved, **KERNEL_SEGMENTS, esp=context + 4 * len(saved))

    def _page(self, thread: int, address: int) -> Page:
        process = self.process(thread)
        if not process or not process.d_space:
            raise GuestError("no program is running")
        return Page.of(self._kernel, process, self._kernel.linear(process, address))

    def read(self, thread: int, address: int, size: int) -> bytes:
        """As much as there is, if there is any."""
        data = b""
        try:
            for start, length in _pieces(address, size):
                data += (self._kernel.read(start, length) if start >= KERNEL_BASE
                         else self._page(thread, start).read(start % PAGE_SIZE, length))
        except GuestError:
            if not data:
                raise
        return data

    def write(self, thread: int, address: int, data: bytes) -> None:
        writes = []
        for start, length in _pieces(address, len(data)):
            piece = data[start - address:][:length]
            writes += ([(start, piece)] if start >= KERNEL_BASE
                       else self._page(thread, start).writes_for(start % PAGE_SIZE, piece))
        self._kernel.forget()
        for start, piece in writes:
            self._cpu.write(start, piece)
