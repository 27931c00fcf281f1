"""Follows the events, to keep a copy of the kernel's clock, processes and rings."""
import struct
from collections import defaultdict
from typing import Callable, Optional

from . import elf
from .events import IDLE_PID, PAGE_BITS, PAGE_R, PAGE_SHIFT, Decoder, Kind
from .model import Library, Page, Process, Ring, Space

Handler = Callable[[int, int, int], None]


class _Spaces(dict[int, Space]):
    """A forked space has pages before any event has announced it."""

    def __init__(self, global_ring: Optional[Ring]) -> None:
        self.global_ring = global_ring

    def __missing__(self, number: int) -> Space:
        self[number] = Space(number, self.global_ring or Ring())
        return self[number]


class Mirror:
    def __init__(self, has_one_ring: bool) -> None:
        self.now = 0  # in cycles
        self.cycles_per_ms = 1
        self.all_claims = self._swap_slots = self._archive_address = 0
        self.pages_in: dict[int, dict[Page, None]] = defaultdict(dict)  # by frame, oldest first
        self._new_library = 0, 0, 0  # the words of the latest LIBRARY
        self.current = Process(IDLE_PID, "idle")
        self.processes = {IDLE_PID: self.current}
        self.spaces = _Spaces(Ring() if has_one_ring else None)
        self.decoder = Decoder()
        self.on_exec: list[Callable[[Process], None]] = []  # once its whole command is known
        self._command = b""
        self._own_i_spaces: dict[int, int] = {}
        self._handlers: list[list[Handler]] = [[] for _ in Kind]
        self.listen(self)

    def on(self, kind: Kind, handler: Handler) -> None:
        """Handlers get an event's three words, in the order in which they were added."""
        self._handlers[kind].append(handler)

    def listen(self, listener: object) -> None:
        """Hands each event of a KIND to the LISTENER's method at_kind, if it has one."""
        for kind in Kind:
            if handler := getattr(listener, f"at_{kind.name.lower()}", None):
                self.on(kind, handler)

    def feed(self, data: bytes) -> None:
        handlers = self._handlers
        for kind, a, b, c in self.decoder.feed(data):
            for handler in handlers[kind]:
                handler(a, b, c)

    def milliseconds(self, cycles: int) -> float:
        return cycles / self.cycles_per_ms

    def page(self, space: int, address: int) -> Optional[Page]:
        return self.spaces[space].pages.get(address >> PAGE_SHIFT)

    def is_in_archive(self, slot: int) -> bool:
        return slot > self._swap_slots

    def at_boot(self, cycles_per_ms: int, swap_slots: int, archive_address: int) -> None:
        self.cycles_per_ms = cycles_per_ms
        self._swap_slots, self._archive_address = swap_slots, archive_address

    def at_time(self, _user_time: int, low: int, high: int) -> None:
        self.now = high << 32 | low

    def at_switch(self, pid: int, low: int, high: int) -> None:
        self.now = high << 32 | low
        self.current = self.processes.get(pid) or self.processes.setdefault(pid, Process(pid))

    def _change_spaces(self, process: Process, data: Optional[Space],
                       text: Optional[Space]) -> None:
        old = process.data, process.text
        process.data, process.text = data, text
        for space in filter(None, old):
            del space.users[process.pid]
        for space in filter(None, (data, text)):
            space.users[process.pid] = process
        for space in filter(None, old):
            if not space.users:
                del self.spaces[space.id]

    def at_fork(self, pid: int, data: int, _parent: int) -> None:
        parent = self.current
        child = self.processes[pid] = Process(pid, parent.command, is_the_shell=parent.is_the_shell)
        self._change_spaces(child, self.spaces[data], parent.text)
        self._use_own_i_space(child)

    def at_exec(self, _pid: int, data: int, text: int) -> None:
        self.current.is_the_shell = self.current.data is None
        self._change_spaces(self.current, self.spaces[data], self.spaces[text])
        self._command = b""

    def at_own_i_space(self, data: int, text: int, _c: int) -> None:
        """A D-space that no event has announced yet gets its I-space at at_fork."""
        self._own_i_spaces[data] = text
        for process in list(self.spaces[data].users.values()):
            self._use_own_i_space(process)

    def _use_own_i_space(self, process: Process) -> None:
        if process.data and (text := self._own_i_spaces.pop(process.data.id, None)):
            own = self.spaces[text]
            own.program, own.is_own = process.program, True
            own.libraries = list(process.text.libraries if process.text else ())
            self._change_spaces(process, process.data, own)

    def at_library(self, space: int, start: int, end: int) -> None:
        self._new_library = space, start, end

    def at_library_at(self, address: int, _b: int, _c: int) -> None:
        number, start, end = self._new_library
        space = self.spaces[number]
        older = (each for each in space.libraries if each.start < start or each.end > end)
        place = address - self._archive_address if address else None
        space.libraries, space.is_own = [Library(start, end, place), *older], True

    def at_command(self, a: int, b: int, c: int) -> None:
        text, is_whole, _ = struct.pack("<3I", a, b, c).partition(b"\0")
        self._command += text
        if is_whole and self.current.text:
            self.current.command = elf.printable(self._command)
            self.current.text.program = self.current.program
            for listener in self.on_exec:
                listener(self.current)

    def at_exit(self, pid: int, _status: int, _c: int) -> None:
        process = self.processes.pop(pid)
        process.is_suspended = False
        self._change_spaces(process, None, None)

    def at_suspend(self, pid: int, _claim: int, _all_claims: int) -> None:
        self.processes[pid].is_suspended = True

    def at_resume(self, pid: int, _b: int, _c: int) -> None:
        self.processes[pid].is_suspended = False

    def at_tick(self, space: int, _virtual_time: int, working_set: int) -> None:
        self.spaces[space].working_set = working_set

    def at_claim(self, space: int, claim: int, all_claims: int) -> None:
        self.spaces[space].claim, self.all_claims = claim, all_claims

    def at_fault_done(self, _result: int, data_set: int, text_set: int) -> None:
        if self.current.data and self.current.text:
            self.current.data.working_set, self.current.text.working_set = data_set, text_set

    def at_join(self, space_id: int, address: int, frame: int) -> None:
        space, number = self.spaces[space_id], address >> PAGE_SHIFT
        page = space.pages[number] = space.pages.get(number) or Page(space, number, frame)
        space.ring.add(page)
        self.pages_in[page.frame][page] = None

    def at_pin(self, space: int, address: int, _is_locked: int) -> None:
        if page := self.page(space, address):
            page.space.ring.remove(page)

    def at_unmap(self, space: int, address: int, _c: int) -> None:
        page = self.spaces[space].pages.pop(address >> PAGE_SHIFT, None)
        if page:
            del self.pages_in[page.frame][page]
            if page.is_on_ring:
                page.space.ring.remove(page)

    def at_move(self, space: int, address: int, new_address: int) -> None:
        if page := self.spaces[space].pages.pop(address >> PAGE_SHIFT, None):
            page.number = new_address >> PAGE_SHIFT
            page.space.pages[page.number] = page

    def at_cow_copy(self, space: int, address: int, frame: int) -> None:
        if page := self.page(space, address):
            self.pages_in[frame][page] = self.pages_in[page.frame].pop(page)
            page.frame = frame

    def at_used(self, space: int, address: int, _c: int) -> None:
        if page := self.page(space, address):
            page.bits |= address & PAGE_BITS

    def at_clear_r(self, space: int, address: int, _c: int) -> None:
        if page := self.page(space, address):
            page.bits &= ~PAGE_R

    def at_clean(self, space: int, address: int, _c: int) -> None:
        if page := self.page(space, address):
            page.bits &= PAGE_R

    def at_victim(self, space: int, address: int, _reason: int) -> None:
        if page := self.page(space, address):
            page.space.ring.hand = page
