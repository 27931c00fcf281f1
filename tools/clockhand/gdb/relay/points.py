"""
Breakpoints and watchpoints, by program. gdb has one program's symbols at a time, and inserts its
points for that one. Those of the others are remembered from when it last had theirs. A library's
points are kept apart from the program's own, so that those stay valid as libraries come and go.
"""
from typing import Optional

from ..code import Code, Library
from ..paging import D_SPACE_BASE, KERNEL_BASE
from ..setup import Wishes
from .cpu import BREAK, Point

Part = tuple[str, Optional[Library]]  # of a program: a library, or with None all the rest


def _parts(code: Code) -> list[Part]:
    return [(code.program, library) for library in (None, *code.libraries)]


def _linear(point: Point) -> Point:
    if point.kind == BREAK or point.address >= D_SPACE_BASE:
        return point
    return point._replace(address=point.address + D_SPACE_BASE)


class Points:
    def __init__(self) -> None:
        self.inserted: list[Point] = []  # by gdb, now
        self._wishes = Wishes()
        self._of_part: dict[Part, set[Point]] = {}

    def update(self, wishes: Wishes) -> None:
        if (wishes.breakpoints, wishes.only) != (self._wishes.breakpoints, self._wishes.only):
            self._of_part.clear()
        self._wishes, code = wishes, wishes.loaded
        self._of_part.update({part: set() for part in _parts(code)})
        for point in self.inserted:
            is_muted = point.kind == BREAK and point.address in wishes.muted
            if point.address < KERNEL_BASE and not is_muted:
                self._of_part[code.program, code.library_at(point.address)].add(point)

    def are_unknown_for(self, code: Code) -> bool:
        return (bool(code.program) and self._wishes.may_stop_in(code.program)
                and any(part not in self._of_part for part in _parts(code)))

    def _in(self, parts: list[Part]) -> set[Point]:
        in_kernel = {point for point in self.inserted if point.address >= KERNEL_BASE}
        return in_kernel.union(*(self._of_part.get(part, ()) for part in parts))

    def for_the_cpu(self) -> set[Point]:
        return set(map(_linear, self._in(list(self._of_part))))

    def breaks_at(self, code: Code, address: int) -> bool:
        return Point(BREAK, address) in self._in(_parts(code))

    def watched_as(self, code: Code, pid: int, linear: int) -> int:
        """gdb's address for a watchpoint that has fired, or 0 if it is another process's."""
        if linear < KERNEL_BASE and self._wishes.watchers and pid not in self._wishes.watchers:
            return 0
        return next((point.address for point in self._in(_parts(code))
                     if point.kind != BREAK and _linear(point).address == linear), 0)
