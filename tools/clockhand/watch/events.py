"""The events of lib/abi/events.h, and reading them from a stream of bytes."""
import functools
from typing import Any, Iterator

import numpy

from ..base import abi

_EVENTS, _PAGING = abi.read("lib/abi/events.h"), abi.read("arch/paging.h")
_MEMORY_MANAGER = abi.read("mm/**/*.h")

Kind: Any = _EVENTS.enumeration("event_kind", "EVENT_")
FaultResult: Any = _MEMORY_MANAGER.enumeration("fault_result", "FAULT_")
TrimReason: Any = _MEMORY_MANAGER.enumeration("trim_reason", "TRIM_")
Transfer: Any = _EVENTS.enumeration("disk_work", "DISK_")
LoadReason: Any = abi.read("lib/info.h").enumeration("load_reason", "LOAD_")

EVENT_SIZE = 16
PAGE_SHIFT: int = _PAGING["PAGE_SHIFT"]
D_SPACE_BASE: int = _PAGING["D_SPACE_BASE"]
KERNEL_BASE: int = _PAGING["KERNEL_BASE"]
PAGE_R, PAGE_M = (_EVENTS.members("page_flag")[name] for name in ("PAGE_R", "PAGE_M"))
PAGE_BITS = PAGE_R | PAGE_M
ERROR_PRESENT, ERROR_WRITE, ERROR_USER = 1, 2, 4  # in the CPU's error code
IDLE_PID = 0

Passes = Any  # an array with a row for each PASS: its kind, space, page and last use
NO_PASSES: Passes = numpy.empty((0, 4), "<u4")


def split_address(linear: int) -> tuple[str, int]:
    """The space, I or D, and the offset in it. Past both, K and the linear address."""
    if linear < D_SPACE_BASE:
        return "I", linear
    return ("D", linear - D_SPACE_BASE) if linear < KERNEL_BASE else ("K", linear)


@functools.lru_cache(maxsize=1 << 18)
def page_name(linear: int) -> str:
    space, offset = split_address(linear)
    return f"{space}:{offset >> PAGE_SHIFT:#x}"


class Decoder:
    """Most events are PASS, so those are set apart unread, and handed over a choice at a time."""

    def __init__(self) -> None:
        self._rest = b""
        self._passes = NO_PASSES
        self._taken = 0
        self._ends: Iterator[int] = iter(())

    def feed(self, data: bytes) -> Iterator[tuple[int, int, int, int]]:
        """The other events. Call take_passes at each VICTIM among them."""
        data = self._rest + data
        count = len(data) // EVENT_SIZE
        self._rest = data[count * EVENT_SIZE:]
        events = numpy.frombuffer(data, "<u4", count * 4).reshape(count, 4)
        is_pass = events[:, 0] == int(Kind.PASS)
        waiting = self._passes[self._taken:]
        ends = is_pass.cumsum()[events[:, 0] == int(Kind.VICTIM)] + len(waiting)
        self._passes = numpy.concatenate([waiting, events.compress(is_pass, axis=0)])
        self._taken, self._ends = 0, iter(ends.tolist())
        return zip(*events.compress(~is_pass, axis=0).T.tolist())

    def take_passes(self) -> Passes:
        start, self._taken = self._taken, next(self._ends, len(self._passes))
        return self._passes[start:self._taken]
