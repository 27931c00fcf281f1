"""
Breakpoints and watchpoints, by program. gdb has one program's symbols at a time, and inserts its
points for that one. Those of the others are remembered from when it last had theirs.
"""
from ..paging import D_SPACE_BASE, KERNEL_BASE
from ..setup import Wishes
from .cpu import BREAK, Point


def _linear(point: Point) -> Point:
    if point.kind == BREAK or point.address >= D_SPACE_BASE:
        return point
    return point._replace(address=point.address + D_SPACE_BASE)


class Points:
    def __init__(self) -> None:
        self.inserted: list[Point] = []  # by gdb, now
        self._wishes = Wishes()
        self._of_program: dict[str, set[Point]] = {}

    def update(self, wishes: Wishes) -> None:
        if (wishes.breakpoints, wishes.only) != (self._wishes.breakpoints, self._wishes.only):
            self._of_program.clear()
        self._wishes = wishes
        self._of_program[wishes.loaded] = {
            point for point in self.inserted if point.address < KERNEL_BASE
            and not (point.kind == BREAK and point.address in wishes.muted)}

    def are_unknown_for(self, program: str) -> bool:
        return bool(program) and program not in self._of_program \
            and self._wishes.may_stop_in(program)

    def _for(self, program: str) -> set[Point]:
        return self._of_program.get(program, set()) | {
            point for point in self.inserted if point.address >= KERNEL_BASE}

    def for_the_cpu(self) -> set[Point]:
        return {_linear(point) for program in self._of_program for point in self._for(program)}

    def breaks_at(self, program: str, address: int) -> bool:
        return Point(BREAK, address) in self._for(program)

    def watched_as(self, program: str, pid: int, linear: int) -> int:
        """gdb's address for a watchpoint that has fired, or 0 if it is another process's."""
        if linear < KERNEL_BASE and self._wishes.watchers and pid not in self._wishes.watchers:
            return 0
        return next((point.address for point in self._for(program)
                     if point.kind != BREAK and _linear(point).address == linear), 0)
