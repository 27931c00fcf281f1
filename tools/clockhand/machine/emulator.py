"""Starts a job in the emulator that its settings name."""
from ..base import tree
from ..base.errors import UsageError
from ..base.values import KIB, MIB
from . import archive, greeting, qemu
from .job import Job
from .machine import Machine
from .settings import MOST_PAGED_MEMORY, paged_memory

KERNEL_MEMORY = 80 * MIB  # its own image, page tables, stacks and bookkeeping
MEMORY_FOR_A_NAME = KIB  # its entries in the archive and in the kernel's tables
UEFI_MEMORY = 64 * MIB  # at the top, which the firmware leaves in small pieces


def _memory_mib(job: Job) -> int:
    """This looks only at the files' sizes, so too much is refused before anything is copied."""
    guest = job.guest
    files = sum(path.stat().st_size for path in guest.files.values())
    wanted = paged_memory(job.settings) + files + MEMORY_FOR_A_NAME * len(guest)
    if wanted > MOST_PAGED_MEMORY + MIB:
        raise UsageError(f"frames, swap and added files take {wanted // MIB} MiB; "
                         f"together they may take at most {MOST_PAGED_MEMORY // MIB}")
    firmware = UEFI_MEMORY if str(job.settings["boot"]).startswith("uefi") else 0
    return (wanted + tree.PROGRAMS.stat().st_size + KERNEL_MEMORY + firmware) // MIB


def boot(machine: Machine, job: Job, watched: bool) -> None:
    programs, memory_mib = machine.folder / "programs.cpio", _memory_mib(job)
    archive.write(programs, job.guest, job.command)
    if job.settings["emulator"] == "qemu":
        qemu.boot(machine, job, watched, programs, memory_mib)
    elif job.qemu_arguments:
        raise UsageError("--qemu: those arguments need QEMU, so leave out --emulator bochs")
    else:
        from . import bochs

        bochs.boot(machine, job, watched, programs, memory_mib)
    greeting.wait(machine, job, programs)
