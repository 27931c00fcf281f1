"""Boots a job in QEMU."""
import os
import shlex
import socket
from pathlib import Path

from . import greeting
from .job import Job
from .machine import SERIAL_LOG, Machine, escaped
from .settings import kernel_options

# Everything is spelt out, so that a newer QEMU's defaults change nothing.
MACHINE = ("-accel", "tcg", "-smp", "1", "-nodefaults", "-no-user-config", "-display", "none",
           "-nic", "none", "-no-reboot", "-rtc", "base=2000-01-01,clock=vm",
           "-device", "isa-debug-exit,iobase=0xf4,iosize=4",
           "-device", "ib700", "-watchdog-action", "inject-nmi")


def _console(name: str, backend: str) -> list[str]:
    """Without ioeventfd, QEMU serves a request within the instruction that makes it."""
    return ["-chardev", f"{backend},id={name}", "-device",
            f"virtio-serial-pci,id={name}-bus,max_ports=1,vectors=0,ioeventfd=off,"
            "disable-legacy=off,disable-modern=on",
            "-device", f"virtconsole,bus={name}-bus.0,chardev={name}"]


def _lines(machine: Machine, job: Job, watched: bool) -> list[str]:
    machine.messages, messages = machine.new_line()
    events_backend = "null"
    serial_backend = f"file,path={escaped(machine.folder / SERIAL_LOG)}"
    if watched:
        machine.events, events = machine.new_line()
        events_backend = f"socket,fd={events}"
    if job.terminal:
        machine.keys, keys = machine.new_line()
        serial_backend = f"socket,fd={keys}"
    return [*_console("messages", f"socket,fd={messages}"), *_console("events", events_backend),
            "-chardev", f"{serial_backend},id=serial", "-serial", "chardev:serial"]


def _by_descriptor(machine: Machine, path: Path) -> str:
    """A name for PATH with no space or comma, which -initrd and -kernel would stumble over."""
    descriptor = os.open(path, os.O_RDONLY)
    machine.resources.callback(os.close, descriptor)
    machine.inherited.append(descriptor)
    return f"/dev/fd/{descriptor}"


def _release(machine: Machine, monitor: socket.socket, stay_stopped: bool) -> None:
    """Starts the CPU, once QEMU has opened its ends of the lines and we have made them block.

    QEMU drops what a console cannot write at once. On a line that blocks it waits for us instead,
    and the guest, whose clock counts instructions, never knows.
    """
    try:
        greeted = monitor.recv(4096)
        for far in machine.far_ends:
            os.set_blocking(far.fileno(), True)
            far.close()
        if greeted and not stay_stopped:
            monitor.sendall(b'{"execute": "qmp_capabilities"} {"execute": "cont"}')
    except ConnectionError:
        pass  # it has died, which whoever reads the messages will find


def _loading(machine: Machine, job: Job, programs: Path) -> list[str]:
    """The emulator, and how the kernel gets into its memory."""
    options = f"{greeting.option(job)} {kernel_options(job.settings, job.terminal)} watchdog=on"
    if job.settings["boot"] == "direct":
        # The kernel reads no ACPI tables, and the BIOS is quicker without them.
        return ["qemu-system-i386", "-machine", "pc,acpi=off", "-append", options,
                "-kernel", _by_descriptor(machine, job.kernel),
                "-initrd", _by_descriptor(machine, programs)]
    from . import firmware

    return firmware.command(machine, job, programs, options)


def boot(machine: Machine, job: Job, watched: bool, programs: Path, memory_mib: int) -> None:
    command = [*_loading(machine, job, programs), *MACHINE, "-S", "-m", str(memory_mib),
               *_lines(machine, job, watched)]
    if job.settings["icount"] != "off":
        sleep = "on" if job.terminal else "off"
        command += ["-icount", f"shift={job.settings['icount']},sleep={sleep}"]
    machine.monitor, far_monitor = machine.new_line()
    command += ["-chardev", f"socket,id=monitor,fd={far_monitor}", "-mon", "monitor,mode=control"]
    command += shlex.split(os.environ.get("CLOCKHAND_QEMU", ""))  # for `make coverage`
    machine.start([*command, *job.qemu_arguments], "qemu-system-x86", job.timeout)
    machine.far_ends.pop().close()
    _release(machine, machine.monitor, job.waits_for_a_debugger)
    if job.settings["boot"] != "direct":
        from . import firmware

        firmware.discard_serial_output(machine)
