"""The kernel's messages: kernel/base/host.h has their framing, and lib/info.h their structures."""
import functools
import re
import struct
from pathlib import Path
from typing import Any, Iterator

from ..base import abi
from ..base.values import PAGE_SIZE
from .job import Record

Kind: Any = abi.read("kernel/base/host.h").enumeration("message_kind", "MESSAGE_")
COUNTS = abi.read("lib/abi/counters.h").first_arguments("PAGING_COUNTERS")
HEADER = struct.Struct("<II")
WORD = struct.Struct("<I")
SYSTEM_INFO = struct.Struct(f"<3Q{len(COUNTS)}Q8I")
PROCESS_INFO = struct.Struct(f"<2Q{len(COUNTS)}Q10I")


class Splitter:
    """Cuts a stream of bytes into messages."""

    def __init__(self) -> None:
        self._rest = b""

    def feed(self, data: bytes) -> Iterator[tuple[Kind, bytes]]:
        data, start = self._rest + data, 0
        while len(data) - start >= HEADER.size:
            kind, size = HEADER.unpack_from(data, start)
            end = start + HEADER.size + size
            if end > len(data):
                break
            yield Kind(kind), data[end - size:end]
            start = end
        self._rest = data[start:]


def read_totals(payload: bytes) -> Record:
    (elapsed, user, idle, *counts, frames, free_frames, peak_frames, slots, free_slots, promised,
     kernel_bytes, _) = SYSTEM_INFO.unpack(payload)
    return {"elapsed_ms": elapsed / 1000, "user_ms": user / 1000, "idle_ms": idle / 1000,
            **dict(zip(COUNTS, counts)), "peak_frames": peak_frames,
            "leaked_frames": frames - free_frames + -(-kernel_bytes // PAGE_SIZE),
            "leaked_slots": max(slots - free_slots, promised)}


def read_process(payload: bytes) -> Record | None:
    """None for the shell that runs the line."""
    (elapsed, user, *counts, pid, _, _, status, is_the_shell, _, _, peak_resident,
     _, _) = PROCESS_INFO.unpack_from(payload)
    if is_the_shell:
        return None
    return {"pid": pid, "command": payload[PROCESS_INFO.size:].decode(errors="replace"),
            "status": status, "elapsed_ms": elapsed / 1000, "user_ms": user / 1000,
            **dict(zip(COUNTS, counts)), "peak_resident": peak_resident}


def describe_unknown_call(payload: bytes) -> str:
    pid, number = struct.unpack("<II", payload)
    name = _call_names().get(number)
    return f"pid {pid}: system call {number}{f' ({name})' if name else ''} gets ENOSYS"


@functools.lru_cache(maxsize=None)
def _call_names() -> dict[int, str]:
    """From Linux's own header, which comes with the C library's. Without it there are no names."""
    headers = [path for pattern in ("asm/unistd_32.h", "*/asm/unistd_32.h")
               for path in Path("/usr/include").glob(pattern)]
    text = headers[0].read_text() if headers else ""
    return {int(number): name for name, number in re.findall(r"__NR_(\w+) (\d+)", text)}
