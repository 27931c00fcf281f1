"""vm break, and the other reasons to stop in the kernel."""
import re
from typing import Callable, NamedTuple, Optional

import gdb

from .addresses import address_of
from .claims import all_claims, claim_of
from .kernel import Kernel
from .page import Page
from .paging import D_SPACE_BASE, KERNEL_BASE, as_offset, page_of
from .programs import Programs
from .setup import SHELL
from .structures import Structure
from .target import Target, number

COPIERS = ("copy_from_user", "copy_to_user")
USAGE = "Usage: vm break fault|evict|suspend [pid PID] [page EXPR]"
ARGUMENTS = re.compile(r"(fault|evict|suspend)(?:\s+(?:pid\s+|process\s+)?(\d+))?"
                       r"(?:\s+page\s+(.+?))?(?:\s+pid\s+(\d+))?")


class Happening(NamedTuple):
    processes: list[Structure]  # to whom
    page: Optional[int]  # linear
    words: str


def _argument(name: str) -> int:
    return int(gdb.newest_frame().read_var(name))


def _text(name: str) -> str:
    value = gdb.newest_frame().read_var(name)
    return "(optimized out)" if value.is_optimized_out else value.string(errors="replace")


def _is_in_a_copy() -> bool:
    frame = gdb.newest_frame().older()
    while frame and int(frame.pc()) >= KERNEL_BASE and frame.name() not in COPIERS:
        frame = frame.older()
    return frame is not None and frame.name() in COPIERS


def _fault(kernel: Kernel) -> Happening:
    process, linear = kernel.globals.current, _argument("address")
    access = kernel.name_of("access", _argument("access"))
    verb = "fetches" if linear < D_SPACE_BASE else f"{access}s"
    who = f"a system call of {kernel.title(process)}" if _is_in_a_copy() else kernel.title(process)
    return Happening([process], page_of(linear),
                     f"{who} {verb} {as_offset(linear)}, "
                     f"which is {Page.of(kernel, process, linear).place()}")


def _eviction(kernel: Kernel) -> Happening:
    mapping = Structure(kernel, "mapping", _argument("mapping"))
    page, users = Page.mapped_by(kernel, mapping), kernel.users_of(mapping.space)
    return Happening(users, page.linear,
                     f"{', '.join(map(kernel.title, users))} loses {as_offset(page.linear)}, "
                     f"{'modified' if page.is_modified else 'clean'}, {page.place()}")


def _suspension(kernel: Kernel) -> Happening:
    process = Structure(kernel, "process", _argument("process"))
    return Happening([process], None,
                     f"{kernel.title(process)}, with a claim of {claim_of(process.d_space)} "
                     f"frames; all together claim {all_claims(kernel)} of "
                     f"{kernel.globals.frames.total} frames")


KINDS: dict[str, tuple[str, Callable[[Kernel], Happening]]] = {
    "fault": ("fault_handle", _fault), "evict": ("evict_page", _eviction),
    "suspend": ("suspend", _suspension)}


class _Stop(gdb.Breakpoint):
    def __init__(self, target: Target, kind: str, pid: Optional[int], page: Optional[int]) -> None:
        function, self._look = KINDS[kind]
        super().__init__(function)
        self._target, self._kind, self._pid, self._page = target, kind, pid, page

    def _concerns(self, kernel: Kernel, process: Structure, page: Optional[int]) -> bool:
        if self._page is not None and page_of(kernel.linear(process, self._page)) != page:
            return False
        if self._pid is None:
            return kernel.program(process) != SHELL
        return bool(process.pid == self._pid)

    def stop(self) -> bool:
        kernel = self._target.kernel()
        happening = self._look(kernel)
        if not any(self._concerns(kernel, each, happening.page) for each in happening.processes):
            return False
        if not self.ignore_count:
            print(f"{self._kind}: {happening.words}")
        return True


class Stops:
    def __init__(self, target: Target) -> None:
        self._target = target

    def add(self, argument: str) -> None:
        """Stop at each page fault, eviction or suspension.
        Usage: vm break fault|evict|suspend [pid PID] [page EXPR]
        Without a pid, it is for every process but the shell, which is pid 1. EXPR is as for
        `vm translate`. It makes an ordinary breakpoint: `delete` and `ignore` work on it."""
        given = ARGUMENTS.fullmatch(argument)
        if not given or (given[1] == "suspend" and given[3]):
            raise gdb.GdbError(USAGE + ("\nA suspension has no one page." if given else ""))
        pid = given[2] or given[4]
        _Stop(self._target, given[1], number(pid) if pid else None,
              address_of(given[3]) if given[3] else None)


class Crashes:
    """Stops at a panic, and where a program is about to be killed, as gdb does for a signal."""

    def __init__(self) -> None:
        self._panic, self._kill = (gdb.Breakpoint(function, internal=True)
                                   for function in ("panic_at", "kill_current"))
        self._panic.silent = self._kill.silent = True
        gdb.events.stop.connect(self._explain)

    def _explain(self, event: object) -> None:
        hit, frame = getattr(event, "breakpoints", ()), gdb.newest_frame()
        if self._panic in hit:
            print(f"The kernel panics: {_text('message')}")
            gdb.execute("backtrace")
        elif self._kill in hit:
            print(f"The kernel is killing this program: {_text('deed')}")
            while int(frame.pc()) >= KERNEL_BASE and (older := frame.older()):
                frame = older
            frame.select()
            gdb.execute("frame")


class StepIntoTraps(gdb.Parameter):
    """When on, a step in a program follows a page fault or a system call into the kernel."""

    set_doc = "Set whether a step in a program enters the kernel."
    show_doc = "Show whether a step in a program enters the kernel."

    def __init__(self, programs: Programs) -> None:
        super().__init__("step-into-traps", gdb.COMMAND_RUNNING, gdb.PARAM_BOOLEAN)
        self._programs = programs

    def get_set_string(self) -> str:
        self._programs.wishes.step_into_traps = bool(self.value)
        self._programs.publish()
        return ""
