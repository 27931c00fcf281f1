"""Programs share addresses, so gdb has the symbols of one at a time: the one it has stopped in."""
import re
from pathlib import Path

import gdb

from .code import Code
from .kernel import MESSENGER_ADDRESS
from .paging import KERNEL_BASE
from .setup import SHELL, Setup, Wishes
from .symbols import Symbols
from .target import Target, ask_relay, pid_of

SHELL_FILE = re.compile(r"\b(sh|jobs|parse|run)\.c\b")


def _addresses(point: gdb.Breakpoint) -> list[int]:
    return [place.address for place in getattr(point, "locations", ())]  # since gdb 13


def _may_lie_in_a_program(point: gdb.Breakpoint) -> bool:
    addresses = _addresses(point)
    return (point.visible and point.enabled and point.location is not None
            and (point.pending or not addresses or min(addresses) < KERNEL_BASE))


class Programs:
    """Also keeps the relay told of what the user wants."""

    instance: "Programs"  # for gdb's hook, which is text

    def __init__(self, setup: Setup, target: Target, folder: Path) -> None:
        self._files, self._commands = setup.files, setup.commands
        self.wishes = Wishes()
        self._target, self._folder = target, folder
        self._saved = ""
        self._symbols = Symbols(setup.files)
        self._watchers: dict[int, int] = {}  # pids, by watchpoint
        gdb.events.breakpoint_created.connect(self._note_creation)
        gdb.events.breakpoint_modified.connect(lambda _: self.publish())
        gdb.events.cont.connect(lambda _: self.publish())
        gdb.events.stop.connect(lambda _: self.follow_thread())
        self.load(Code(setup.first_program))
        Programs.instance = self
        gdb.execute("define hookpost-thread\n"
                    f"python import {__name__}; {__name__}.Programs.instance.follow_thread()\nend")

    def load(self, code: Code) -> None:
        if code != self.wishes.loaded:
            self.wishes.loaded = code
            self._symbols.load(code)
        self.publish()

    def _find(self, name: str) -> str:
        """The path of the program that NAME means, as a command or as a path."""
        path = self._commands.get(name, name.lstrip("/"))
        if path not in self._files:
            raise gdb.GdbError(f"There is no program {name}. There are: "
                               + ", ".join(sorted(self._commands)))
        return path

    def choose(self, program: str) -> None:
        """Make breakpoints in programs stop in one program alone, and load its symbols.
        Usage: vm program [NAME]
        Without NAME, a breakpoint again stops in every program that has its function or line,
        but in the shell only if it names one of the shell's files, as in `break sh.c:main`."""
        self.wishes.only = program and self._find(program)
        is_other = self.wishes.only not in ("", self.wishes.loaded.program)
        self.load(Code(self.wishes.only) if is_other else self.wishes.loaded)
        print(f"Breakpoints in programs stop only in {program}." if program else
              "Breakpoints stop in every program that has them.")

    def select(self, pid: str) -> None:
        """Select a process's thread, for `backtrace`, `print` and the other vm commands.
        Usage: vm process PID"""
        if not pid:
            raise gdb.GdbError("Usage: vm process PID")
        wanted = self._target.process(pid).pid
        for thread in gdb.selected_inferior().threads():
            if pid_of(thread) == wanted:
                gdb.execute(f"thread {thread.num}")

    def follow_thread(self) -> None:
        code = self._target.kernel().code(self._target.selected_process())
        if code.program:
            self.load(code)

    def _note_creation(self, point: gdb.Breakpoint) -> None:
        if point.expression and gdb.selected_thread():
            process = self._target.selected_process()
            if process and self._target.kernel().program(process) == self.wishes.loaded.program:
                self._watchers[point.number] = process.pid

    def _is_meant(self, point: gdb.Breakpoint) -> bool:
        """For the loaded program. The shell has a main too, but is seldom the one in mind."""
        if self.wishes.only:
            return self.wishes.loaded.program == self.wishes.only
        return self.wishes.loaded.program != SHELL or bool(SHELL_FILE.search(point.location or ""))

    def publish(self) -> None:
        wishes, everything = self.wishes, gdb.breakpoints()
        points = [point for point in everything if _may_lie_in_a_program(point)]
        wishes.breakpoints = [str(point.number) for point in points]
        wishes.shell_is_meant = any(SHELL_FILE.search(point.location or "") for point in points)
        meant = {address for point in points if self._is_meant(point)
                 for address in _addresses(point)}
        wishes.muted = [address for point in points for address in _addresses(point)
                        if address not in meant]
        wishes.watchers = [self._watchers[point.number] for point in everything
                           if point.number in self._watchers]
        if repr(wishes) != self._saved and self._folder.exists():
            wishes.save(self._folder)
            self._saved = repr(wishes)


class Messenger(gdb.Breakpoint):
    """The relay pretends to hit this when gdb should have another program's symbols."""

    def __init__(self, programs: Programs) -> None:
        super().__init__(f"*{MESSENGER_ADDRESS:#x}", internal=True)
        self._programs = programs

    def stop(self) -> bool:
        self._programs.load(Code.from_text(bytes.fromhex(ask_relay("code")).decode()))
        return False
