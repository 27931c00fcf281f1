"""Names the traps in a backtrace. arch/trap_unwind.inc is what leads gdb through them."""
from typing import Any, Iterator

import gdb
from gdb.FrameDecorator import FrameDecorator

from .paging import KERNEL_BASE
from .programs import Programs
from .structures import GuestError, Structure
from .target import Target

TRAPS = {14: "page fault", 32: "timer interrupt", 0x80: "system call"}
FIRST_INTERRUPT = 32


class _Named(FrameDecorator):  # type: ignore[misc]  # gdb has no types for it
    def __init__(self, base: Any, name: str) -> None:
        super().__init__(base)
        self._name = name

    def function(self) -> str:
        return self._name

    def filename(self) -> None:
        return None


class TrapNames:
    """A frame filter."""

    name, priority, enabled = "clockhand", 100, True

    def __init__(self, target: Target, programs: Programs) -> None:
        self._target, self._programs = target, programs
        gdb.frame_filters[self.name] = self  # type: ignore[attr-defined]

    def _describe(self, frame: gdb.Frame) -> str:
        at = int(frame.read_register("esp"))
        try:
            vector = Structure(self._target.kernel(), "trap_frame", at).vector
        except GuestError:
            return "trap"
        return TRAPS.get(vector, f"{'exception' if vector < FIRST_INTERRUPT else 'trap'} {vector}")

    def filter(self, frames: Iterator[Any]) -> Iterator[Any]:
        code = self._target.kernel().code(self._target.selected_process())
        has_symbols = not code.program or code == self._programs.wishes.loaded
        for decorator in frames:
            frame = decorator.inferior_frame()
            if frame.pc() < KERNEL_BASE and not has_symbols:
                return  # they would get another program's names
            if frame.type() == gdb.SIGTRAMP_FRAME:
                hint = "" if has_symbols else f"; select this thread to see into {code.program}"
                decorator = _Named(decorator, f"<{self._describe(frame)}{hint}>")
            yield decorator
            if frame.name() == "kernel_main":
                return  # as a program's backtrace ends at main
