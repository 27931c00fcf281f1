"""The events of lib/abi/events.h, and reading them from a stream of bytes."""
import functools
import struct
from typing import Any, Iterator

from ..base import abi

_EVENTS, _PAGING = abi.read("lib/abi/events.h"), abi.read("arch/paging.h")
_MEMORY_MANAGER = abi.read("mm/**/*.h")

Kind: Any = _EVENTS.enumeration("event_kind", "EVENT_")
FaultResult: Any = _MEMORY_MANAGER.enumeration("fault_result", "FAULT_")
TrimReason: Any = _MEMORY_MANAGER.enumeration("trim_reason", "TRIM_")
Transfer: Any = _EVENTS.enumeration("disk_work", "DISK_")
LoadReason: Any = abi.read("lib/info.h").enumeration("load_reason", "LOAD_")

EVENT = struct.Struct("<4I")
PAGE_SHIFT: int = _PAGING["PAGE_SHIFT"]
D_SPACE_BASE: int = _PAGING["D_SPACE_BASE"]
KERNEL_BASE: int = _PAGING["KERNEL_BASE"]
PAGE_R, PAGE_M = (_EVENTS.members("page_flag")[name] for name in ("PAGE_R", "PAGE_M"))
PAGE_BITS = PAGE_R | PAGE_M
ERROR_PRESENT, ERROR_WRITE, ERROR_USER = 1, 2, 4  # in the CPU's error code
IDLE_PID = 0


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
    """The stream may be cut anywhere, so the start of an event is kept until the rest comes."""

    def __init__(self) -> None:
        self._rest = b""

    def feed(self, data: bytes) -> Iterator[tuple[int, int, int, int]]:
        data = self._rest + data
        end = len(data) - len(data) % EVENT.size
        self._rest = data[end:]
        return EVENT.iter_unpack(data[:end])
