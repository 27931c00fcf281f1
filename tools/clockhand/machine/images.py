"""Makes the images that firmware boots: a GRUB CD, and a disk for UEFI."""
import os
import shutil
import struct
import subprocess
import sys
from pathlib import Path
from typing import Mapping

from ..base import cleanup, tree
from ..base.errors import Failure, UsageError, need_program
from ..base.values import MIB

LOADERS = {"uefi": tree.BUILD / "uefi/BOOTX64.EFI", "uefi32": tree.BUILD / "uefi/BOOTIA32.EFI"}
GRUB_FOLDERS = [Path(prefix, "lib/grub/i386-pc") for prefix in ("/usr", "/usr/local")]

SECTOR = 512
PARTITION_START = MIB
SPARE_ROOM = 64 * MIB  # FAT32 cannot be much smaller
FAT32 = 0x0c  # not the ESP's own type, which desktops hide: options.txt is there to be edited

MENU = """\
serial --speed=115200
terminal_input --append serial
terminal_output --append serial
set timeout=3
"""
ENTRY = """\
menuentry 'Clockhand (press e to edit its options)' {{
    multiboot /boot/kernel.elf {options}
    module --nounzip /boot/programs.cpio
}}
"""
OPTIONS_FILE = """\
# Clockhand's options, written as in: frames=64 policy=clock swap=16M
{options}
"""


def _run(*command: str, folder: Path) -> None:
    """Runs in FOLDER, and is given plain names, since these tools read meanings into others."""
    with cleanup.process(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                         stderr=subprocess.PIPE, env={**os.environ, "TMPDIR": "."}) as tool:
        _, complaint = tool.communicate()
    if tool.returncode != 0:
        raise Failure(f"{Path(command[0]).name} failed: "
                      f"{complaint.decode(errors='replace').strip()[-1000:]}")


def _lay_out(root: Path, files: Mapping[str, Path | str]) -> None:
    """Each name gets a copy of a file, or a text."""
    for name, source in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        if isinstance(source, Path):
            shutil.copyfile(source, root / name)
        else:
            (root / name).write_bytes(os.fsencode(source))


def _quoted_for_grub(word: str) -> str:
    if all(letter.isalnum() or letter in "=-" for letter in word):
        return word
    return "'" + word.replace("'", "'\\''") + "'"


def write_iso(target: Path, kernel: Path, programs: Path, options: str, menu: bool) -> None:
    maker = shutil.which("grub2-mkrescue") or need_program("grub-mkrescue", "grub-common")
    need_program("xorriso", "xorriso")
    grub = next((folder for folder in GRUB_FOLDERS if folder.is_dir()), None)
    if not grub:
        raise Failure("GRUB for the PC's BIOS is not installed: install the package grub-pc-bin")
    entry = ENTRY.format(options=" ".join(map(_quoted_for_grub, options.split())))
    with cleanup.folder(target.parent) as folder:
        _lay_out(folder / "disc/boot", {
            "kernel.elf": kernel, "programs.cpio": programs,
            "grub/grub.cfg": (MENU if menu else "set timeout=0\n") + entry})
        _run(maker, f"--directory={grub}", "--install-modules=normal multiboot serial terminal",
             "--fonts=", "--locales=", "--themes=", "--output=image", "disc", folder=folder)
        os.replace(folder / "image", target)


def _partition_table(sectors: int) -> bytes:
    """A master boot record with one partition, placed by sector number and not by cylinder."""
    no_cylinder = b"\xfe\xff\xff"
    return struct.pack("<446xB3sB3sII48x2s", 0, no_cylinder, FAT32, no_cylinder,
                       PARTITION_START // SECTOR, sectors, b"\x55\xaa")


def write_efi(target: Path, kernel: Path, programs: Path, options: str,
              loaders: list[Path]) -> None:
    format_disk, copy = need_program("mformat", "mtools"), need_program("mcopy", "mtools")
    size = programs.stat().st_size * 9 // 8 // MIB * MIB + SPARE_ROOM
    volume = f"image@@{PARTITION_START}"
    with cleanup.folder(target.parent) as folder:
        _lay_out(folder / "disk", {
            "kernel.elf": kernel, "programs.cpio": programs,
            "options.txt": OPTIONS_FILE.format(options=options),
            **{f"EFI/BOOT/{loader.name}": loader for loader in loaders}})
        (folder / "image").write_bytes(_partition_table(size // SECTOR))
        os.truncate(folder / "image", PARTITION_START + size)
        _run(format_disk, "-i", volume, "-F", "-v", "CLOCKHAND", "-T", str(size // SECTOR),
             "-h", "64", "-s", "32", "-H", str(PARTITION_START // SECTOR), "::", folder=folder)
        _run(copy, "-i", volume, "-s",
             *(f"disk/{each}" for each in sorted(os.listdir(folder / "disk"))), "::", folder=folder)
        os.replace(folder / "image", target)


def loader_for(boot: str) -> Path:
    """The loader for --boot uefi or uefi32, up to date."""
    tree.rebuild(LOADERS[boot])
    if not LOADERS[boot].exists():
        raise UsageError(f"--boot {boot}: this Clockhand was installed without its UEFI loaders; "
                         "install the package gnu-efi, and run `make install` again")
    return LOADERS[boot]


def main(kind: str, target: str, options: str) -> None:
    """For `make iso` and `make efi`."""
    cleanup.watch_signals()
    try:
        if kind == "iso":
            write_iso(Path(target), tree.KERNEL, tree.PROGRAMS, options, menu=True)
        else:
            write_efi(Path(target), tree.KERNEL, tree.PROGRAMS, options, list(LOADERS.values()))
    except Failure as failure:
        sys.exit(str(failure))
    print(f"Made {target}; docs/booting.md says how to boot it.")


if __name__ == "__main__":
    main(*sys.argv[1:])
