"""Boots QEMU as a real PC boots: through a BIOS and GRUB, or through UEFI."""
import contextlib
import socket
import threading
from pathlib import Path
from typing import NamedTuple

from ..base.errors import Failure
from . import images
from .job import Job
from .machine import Machine, escaped

FIRMWARE_FOLDERS = [Path(folder) for folder in (
    "/usr/share/OVMF", "/usr/share/edk2/ovmf", "/usr/share/edk2/ovmf-ia32", "/usr/share/qemu",
    "/usr/local/share/qemu", "/opt/homebrew/share/qemu")]


class Uefi(NamedTuple):
    emulator: str
    package: str
    files: list[tuple[str, str]]  # its code and its variables, under the names that they go by


UEFI = {
    "uefi": Uefi("qemu-system-x86_64", "ovmf", [
        ("OVMF_CODE_4M.fd", "OVMF_VARS_4M.fd"), ("OVMF_CODE.fd", "OVMF_VARS.fd"),
        ("edk2-x86_64-code.fd", "edk2-i386-vars.fd")]),
    "uefi32": Uefi("qemu-system-i386", "ovmf-ia32", [
        ("OVMF32_CODE_4M.secboot.fd", "OVMF32_VARS_4M.fd"),
        ("edk2-i386-code.fd", "edk2-i386-vars.fd")]),
}


def uefi_machine(boot: str) -> list[str]:
    """The start of QEMU's command line. The firmware's variables are forgotten at the end."""
    for folder in FIRMWARE_FOLDERS:
        for code, variables in UEFI[boot].files:
            if (folder / code).exists() and (folder / variables).exists():
                return [UEFI[boot].emulator, "-machine", "q35,smm=on",
                        "-drive", f"if=pflash,format=raw,readonly=on,file={folder / code}",
                        "-drive", f"if=pflash,format=raw,snapshot=on,file={folder / variables}"]
    raise Failure(f"--boot {boot}: its firmware is not installed: "
                  f"install the package {UEFI[boot].package}")


def command(machine: Machine, job: Job, programs: Path, options: str) -> list[str]:
    """The start of QEMU's command line, with an image of JOB in its drive."""
    boot, image = str(job.settings["boot"]), machine.folder / "image"
    drive = ["-drive", f"if=none,id=image,format=raw,file={escaped(image)}"]
    if boot == "grub":
        images.write_iso(image, job.kernel, programs, options, menu=False)
        return ["qemu-system-i386", "-machine", "pc", *drive,
                "-device", "ide-cd,drive=image,bootindex=0"]
    start = uefi_machine(boot)
    images.write_efi(image, job.kernel, programs, options, [images.loader_for(boot)])
    return [*start, *drive, "-device", "ide-hd,drive=image,bootindex=0",
            "-boot", "menu=on,splash-time=0"]


def _discard(line: socket.socket) -> None:
    with line, contextlib.suppress(ConnectionError):
        while line.recv(4096):
            pass


def discard_serial_output(machine: Machine) -> None:
    """Firmware writes on the keys' line, and QEMU would wait until that is read."""
    if machine.keys:
        threading.Thread(target=_discard, args=(machine.keys.dup(),), daemon=True).start()
