"""Lets the machine run or step, and decides which of its stops gdb hears of."""
from pathlib import Path
from typing import NamedTuple, Optional

from ..kernel import Kernel
from ..setup import Wishes
from .cpu import BREAK, Cpu, Point, Registers, Watched
from .link import Link
from .points import Points
from .threads import Threads

SIGINT, SIGTRAP, SIGALRM = 2, 5, 14
# The kernel calls these when a process has got a new program, or a new library.
AFTER_NEW_CODE = ("info_report_exec", "directory_share_i_space")


class Stop(NamedTuple):
    thread: int
    signal: int = SIGTRAP
    detail: str = ""
    at_breakpoint: bool = False


class NeedsSymbols(Exception):
    """gdb must load the symbols of this Code, and then resume as it just did."""


class Trapped(NamedTuple):
    """A step has entered the kernel. gdb goes on seeing the thread in its program."""

    thread: int
    seen: Registers  # with the address that the trap returns to
    restarts: bool  # the instruction has yet to be done


class Control:
    def __init__(self, gdb: Link, cpu: Cpu, kernel: Kernel, folder: Path) -> None:
        self._gdb, self._cpu, self._kernel, self._folder = gdb, cpu, kernel, folder
        self.threads, self.points = Threads(cpu, kernel), Points()
        self.trapped: Optional[Trapped] = None
        self._wishes = Wishes()
        self._held: Optional[Stop] = None  # until gdb has the symbols to show it with
        self._only: Optional[int] = None  # the one thread that gdb believes to be running
        self._hooks = [kernel.layout["functions"][name] for name in AFTER_NEW_CODE]

    def resume(self, stepping: Optional[int], alone: bool) -> Stop:
        """Steps that thread, or with None lets all run. If ALONE, gdb will hear of no other."""
        self._wishes, self._only = Wishes.load(self._folder), stepping if alone else None
        self.points.update(self._wishes)
        if self._held and self._held.at_breakpoint and not self._is_at_breakpoint():
            self._held = None
        if not self._held:
            self._learn_points()
            if stepping is None:
                self.trapped = None
            self._held = self._run(None) if stepping is None else self._step(stepping)
        code = self.threads.code(self._held.thread)
        if code.program and code != self._wishes.loaded and not alone:
            raise NeedsSymbols(code)
        stop, self._held = self._held, None
        if self.trapped and self.trapped.thread == stop.thread and stop.signal != SIGALRM:
            self.trapped = None
        return stop

    def _learn_points(self) -> None:
        if self._only or not self._wishes.breakpoints:
            return
        for process in self._kernel.processes():
            if self.points.are_unknown_for(code := self._kernel.code(process)):
                raise NeedsSymbols(code)

    def _is_at_breakpoint(self) -> bool:
        thread = self.threads.running()
        return self._only in (None, thread) and self.points.breaks_at(
            self.threads.code(thread), self._cpu.registers.pc)

    def _set_points(self, *more: int) -> None:
        self._cpu.set_points(self.points.for_the_cpu() | {Point(BREAK, each) for each in more})

    def _moved(self, watched: Optional[Watched]) -> Optional[Stop]:
        """The CPU has moved. Is that a watchpoint's stop?"""
        self._kernel.forget()
        if not watched:
            return None
        thread = self.threads.running()
        address = self.points.watched_as(self.threads.code(thread), thread, watched.address)
        if not address or self._only not in (None, thread):
            return None
        return Stop(thread, SIGTRAP, f"{watched.kind}:{address:x};")

    def _run(self, goal: Optional[tuple[int, int]]) -> Stop:
        """Until there is something to tell, or the GOAL's thread is at its address."""
        hooks = self._hooks if self._wishes.breakpoints else []
        self._set_points(*hooks, *(goal[1:] if goal else ()))
        while True:
            watched = self._cpu.run()
            if stop := self._moved(watched):
                return stop
            thread, pc = self.threads.running(), self._cpu.registers.pc
            if (thread, pc) == goal:
                return Stop(thread)
            if not watched and self._is_at_breakpoint():
                return Stop(thread, at_breakpoint=True)
            if self._gdb.has_interrupt:
                self._gdb.has_interrupt = False
                return Stop(self._only or thread, SIGINT)
            if pc in hooks:
                self._learn_points()
            if not watched and (stop := self._moved(self._cpu.step())):
                return stop

    def _run_to(self, thread: int, address: int) -> Optional[Stop]:
        """None if it got there."""
        stop = self._run((thread, address))
        return None if stop == Stop(thread) else stop

    def _step(self, thread: int) -> Stop:
        if self.trapped and self.trapped.thread == thread:
            restarts = self.trapped.restarts
            stop = self._run_to(thread, self.trapped.seen.pc)
            if stop or not restarts:
                return stop or Stop(thread)
            self.trapped = None
        if self.threads.running() == thread:
            stop = self._step_one_instruction(thread)
        else:
            stop = self._run_to(thread, self.threads.registers(thread).pc) or Stop(thread)
        return stop or self._step(thread)

    def _step_one_instruction(self, thread: int) -> Optional[Stop]:
        """None if the step is not over, because the thread has left the CPU or made a call."""
        before = self._cpu.registers
        self._set_points()
        if stop := self._moved(self._cpu.step()):
            return stop
        process = self.threads.process(thread)
        if self.threads.running() != thread:
            return None
        if (not process or not before.in_user_mode or self._cpu.registers.in_user_mode
                or self._wishes.step_into_traps):
            return Stop(thread)
        returns_to = self._kernel.trap_frame(process).eip
        self.trapped = Trapped(thread, before.changed(eip=returns_to), returns_to == before.pc)
        # A fault is to gdb what a signal's handler is. It knows how to run past one of those,
        # with all breakpoints in place, and to take up the step afterwards.
        return Stop(thread, SIGALRM) if self.trapped.restarts else None
