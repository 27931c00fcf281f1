"""Asks QEMU's monitor about a machine whose kernel cannot speak for itself."""
import contextlib
import re
import socket
from typing import NamedTuple, Optional

KERNEL_BASE = 0xc0000000
SECONDS_FOR_AN_ANSWER = 10
LONGEST_BACKTRACE = 32


class Whereabouts(NamedTuple):
    eip: int
    calls: list[int]  # in the kernel: an address within each call that led there, innermost first


def ask(monitor: socket.socket, command: str) -> str:
    import json  # only here, since a run that goes well should start quickly

    request = {"execute": "human-monitor-command", "arguments": {"command-line": command}, "id": 1}
    with contextlib.suppress(OSError, ValueError):
        monitor.settimeout(SECONDS_FOR_AN_ANSWER)
        monitor.sendall(json.dumps(request).encode())
        with monitor.makefile("rb") as answers:
            for answer in answers:
                if b'"id"' in answer:
                    return str(json.loads(answer).get("return", ""))
    return ""


def whereabouts(monitor: socket.socket) -> Optional[Whereabouts]:
    """Stops the CPU for good, and follows its frame pointers as kernel/diagnose/panic.c does."""
    ask(monitor, "stop")
    found = re.search(r"EBP=(\w+).*EIP=(\w+)", ask(monitor, "info registers"), re.S)
    if not found:
        return None
    ebp, place = int(found[1], 16), Whereabouts(int(found[2], 16), [])
    while min(place.eip, ebp) >= KERNEL_BASE and len(place.calls) < LONGEST_BACKTRACE:
        record = re.search(r": 0x(\w+) 0x(\w+)", ask(monitor, f"x /2wx {ebp:#x}"))
        if not record or int(record[2], 16) < KERNEL_BASE:
            break
        place.calls.append(int(record[2], 16) - 1)
        ebp = int(record[1], 16) if int(record[1], 16) > ebp else 0
    return place
