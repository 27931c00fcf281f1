"""Waits for the kernel's first words, and says what is known if they do not come."""
import re
import select
import socket
import time
from pathlib import Path

from ..base.errors import Failure
from ..base.values import MIB
from .job import Job
from .machine import Machine
from .monitor import KERNEL_BASE, ask
from .time_limit import cpu_seconds, wants_to_run

GREETING = b"\0Clockhand\0"  # as in kernel/base/host.c; no message starts with a zero

# Seconds that a boot may take, and seconds more for each MiB of the archive.
QUICK_BOOT = 5.0, 0.05
SLOW_BOOT = 30.0, 0.5  # through firmware, or with the user's own options for QEMU, such as a log
SECONDS_BETWEEN_LOOKS = 0.25


def option(job: Job) -> str:
    """The kernel's option that asks for a greeting. Under gdb nobody knows when it would come."""
    return f"greet={'off' if job.waits_for_a_debugger else 'on'}"


def _where_the_cpu_is(monitor: socket.socket) -> str:
    found = re.search(r"[ER]IP=(\w+).*HLT=(\d)", ask(monitor, "info registers"))
    if not found:
        return "QEMU does not say where the CPU is"
    address = int(found[1], 16)
    return (f"the CPU is {'halted' if found[2] == '1' else 'running'} at {address:#x}, " +
            ("in the kernel" if address >= KERNEL_BASE else "in the firmware or a loader"))


def _what_is_known(machine: Machine, job: Job) -> list[str]:
    facts = [f"it was booted with --boot {job.settings['boot']}"]
    if machine.monitor:
        version = ask(machine.monitor, "info version").strip()
        facts += [f"QEMU's version is {version or 'not known'}", _where_the_cpu_is(machine.monitor)]
    if words := machine.last_words():
        facts.append(f"the emulator's last words: {words}")
    return [*facts, "`make qemu` shows the screen, if the kernel or the firmware complains there"]


def _listen(machine: Machine, lines: list[socket.socket]) -> tuple[list[socket.socket], float]:
    """The LINES that can be read, and how long that took, less the waiting for a busy host."""
    assert machine.process
    started, used = time.monotonic(), cpu_seconds(machine.process.pid)
    ready, _, _ = select.select(lines, [], [], SECONDS_BETWEEN_LOOKS)
    seconds = min(time.monotonic() - started, SECONDS_BETWEEN_LOOKS)
    if wants_to_run(machine.process.pid):
        seconds = min(seconds, cpu_seconds(machine.process.pid) - used)
    return ready, max(seconds, 0)


def _take(line: socket.socket, heard: bytearray, has_firmware: bool) -> bool:
    """Reads from LINE up to the end of the greeting, at most. True if the wait for it is over."""
    try:
        waiting = line.recv(MIB, socket.MSG_PEEK)
    except ConnectionError:
        return True
    if not waiting or not (has_firmware or heard or waiting.startswith(GREETING[:1])):
        return True  # the emulator has ended, or the kernel has panicked before it could greet
    start = (heard + waiting).find(GREETING)
    heard += line.recv(len(waiting) if start < 0 else start + len(GREETING) - len(heard))
    return heard.endswith(GREETING)


def wait(machine: Machine, job: Job, programs: Path) -> None:
    """Drops the greeting and what comes before it: newer firmware writes on every console.

    Keys wait meanwhile, or the firmware would take them. If the machine dies, the session says so.
    """
    if job.waits_for_a_debugger:
        return
    has_firmware = job.settings["boot"] != "direct"
    least, for_each_mib = SLOW_BOOT if has_firmware or job.qemu_arguments else QUICK_BOOT
    patience, spent = least + for_each_mib * programs.stat().st_size / MIB, 0.0
    heard = {line: bytearray() for line in (machine.messages, machine.events) if line}
    while heard:
        if spent > patience:
            raise Failure(f"the kernel has not greeted the launcher after {spent:.0f} s:\n  " +
                          "\n  ".join(_what_is_known(machine, job)))
        ready, seconds = _listen(machine, list(heard))
        spent += seconds
        for line in ready:
            if _take(line, heard[line], has_firmware) and not heard.pop(line).endswith(GREETING):
                return
    machine.has_greeted = True
