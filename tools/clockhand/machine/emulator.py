"""Starts a job in the emulator that its settings name."""
from pathlib import Path

from ..base.errors import UsageError
from ..base.values import MIB
from . import archive, greeting, qemu
from .job import Job
from .machine import Machine
from .settings import MOST_PAGED_MEMORY, paged_memory

KERNEL_MEMORY = 80 * MIB  # its own image, page tables, stacks and bookkeeping
UEFI_MEMORY = 64 * MIB  # at the top, which the firmware leaves in small pieces


def _memory_mib(job: Job, programs: Path) -> int:
    wanted = paged_memory(job.settings) + programs.stat().st_size
    if wanted > MOST_PAGED_MEMORY + MIB:
        raise UsageError(f"frames, swap and added files take {wanted // MIB} MiB; "
                         f"together they may take at most {MOST_PAGED_MEMORY // MIB}")
    firmware = UEFI_MEMORY if str(job.settings["boot"]).startswith("uefi") else 0
    return (wanted + KERNEL_MEMORY + firmware) // MIB


def boot(machine: Machine, job: Job, watched: bool) -> None:
    programs = machine.folder / "programs.cpio"
    archive.write(programs, job.files, job.command)
    if job.settings["emulator"] == "qemu":
        qemu.boot(machine, job, watched, programs, _memory_mib(job, programs))
    elif job.qemu_arguments:
        raise UsageError("--qemu: those arguments need QEMU, so leave out --emulator bochs")
    else:
        from . import bochs

        bochs.boot(machine, job, watched, programs, _memory_mib(job, programs))
    greeting.wait(machine, job, programs)
