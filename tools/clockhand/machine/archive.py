"""The boot archive of one run: Clockhand's programs, the user's files and the command line."""
import codecs
import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path
from typing import Iterator, Sequence

from ..base import cleanup, host, tree
from ..base.errors import UsageError
from ..base.values import KIB, MIB
from .guest_files import COMMAND_FILE, LARGEST_FILE, RESERVED, GuestFiles

LONGEST_COMMAND = 64 * KIB
MOST_FILES = 1000

# From cpio's newc format. A header has the size of the contents and of the name at those offsets.
MAGIC, HEADER_SIZE, SIZES_IN_HEADER = b"070701", 110, (54, 94)
FILE_MODE, LINK_MODE = 0o100555, 0o120777

# An optimiser would drop the very accesses that a paging experiment is written to make. Text and
# data go to different addresses, so that gdb, which knows no segments, can tell them apart.
COMPILE_FLAGS = ("-m32", "-static", "-g", "-O0", "-fno-pie", "-no-pie", "-Wl,-z,separate-code",
                 "-Wl,-Ttext-segment=0x400000", "-Wl,--section-start=.rodata=0x10000000")


def _is_utf16(source: Path) -> bool:
    """The compiler would answer one with a page of errors about NULs."""
    if not source.is_file():
        return False
    with open(source, "rb") as file:
        return file.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def _compile(source: Path, program: Path) -> None:
    if _is_utf16(source):
        raise UsageError(f"--add {source}: it is in UTF-16, which gcc cannot read; "
                         "save it as UTF-8")
    compiler = host.guest_compiler()
    if compiler:
        command = [compiler, *COMPILE_FLAGS, "-o", str(program)]
        # A name that begins with - or @ would be taken for an option.
        path = f"./{source}" if str(source)[0] in "-@" else str(source)
        if cleanup.status_of([*command, path, "-lm"], stdin=subprocess.DEVNULL,
                             stdout=sys.stderr) == 0:
            return
        if subprocess.run([*command, "-x", "c", "-"], input=b"#include <errno.h>\nint main(){}",
                          capture_output=True).returncode == 0:
            raise UsageError(f"--add {source}: it did not compile")
    raise UsageError(f"--add {source}: compiling it needs gcc and a static 32-bit glibc: "
                     f"{host.guest_compiler_packages()}")


def _copy(path: Path, target: Path) -> None:
    """Also reads a pipe, such as the shell's <(...)."""
    with open(path, "rb") as source, open(target, "wb") as copy:
        while block := source.read(MIB):
            if copy.tell() + len(block) > LARGEST_FILE:
                raise UsageError(f"--add {path}: a file may have at most {LARGEST_FILE // MIB} MiB")
            copy.write(block)


def _gather_added(paths: Sequence[Path], folder: Path) -> dict[str, Path]:
    """Copies or compiles the files of --add into FOLDER. Returns the given paths by their names."""
    if len(paths) > MOST_FILES:
        raise UsageError(f"--add: at most {MOST_FILES:,} files can be added")
    files: dict[str, Path] = {}
    for path in paths:
        name = path.stem if path.suffix == ".c" else path.name
        try:
            if stat.S_ISDIR(path.stat().st_mode):
                raise UsageError(f"--add {path}: that is a folder; give it with --root")
            if name in files or name in (*RESERVED, ".", ".."):
                raise UsageError(f"--add {path}: the name {name} is taken; rename the file")
            files[name] = path
            (_compile if path.suffix == ".c" else _copy)(path, folder / name)
        except FileNotFoundError:
            raise UsageError(f"--add {path}: there is no such file") from None
        except OSError as error:
            raise UsageError(f"--add {path}: {error.strerror}") from None
    return files


def gather(roots: Sequence[Path], paths: Sequence[Path], folder: Path) -> GuestFiles:
    """All that --root and --add give the guest. A later root wins, and --add wins over all."""
    guest = GuestFiles()
    for root in roots:
        guest.add_root(root)
    added = _gather_added(paths, folder)
    for name, path in added.items():
        guest.put(name, folder / name, f"--add {path}")
    if added:
        from .libraries import Finder

        Finder(guest).add_needs(added)
    guest.link_commands()
    return guest


def _padded(size: int) -> int:
    return size + -size % 4


def _entry(name: str, mode: int, contents: bytes) -> list[bytes]:
    """One file or link in cpio's newc format."""
    path = os.fsencode(name) + b"\0"
    fields = (0, mode, 0, 0, 1, 0, len(contents), 0, 0, 0, 0, len(path), 0)
    header = MAGIC + b"".join(b"%08x" % field for field in fields) + path
    return [header, bytes(-len(header) % 4), contents, bytes(-len(contents) % 4)]


def _built_places(built: bytes) -> Iterator[tuple[int, str]]:
    offset = 0
    while built.startswith(MAGIC, offset):
        size, name_size = (int(built[offset + at:offset + at + 8], 16) for at in SIZES_IN_HEADER)
        name = built[offset + HEADER_SIZE:offset + HEADER_SIZE + name_size - 1]
        offset += _padded(HEADER_SIZE + name_size)
        yield offset, os.fsdecode(name)
        offset += _padded(size)


def places(guest: GuestFiles) -> list[tuple[int, str]]:
    """Where `write` puts the bytes of each file, and that file's name, in rising order."""
    built = tree.PROGRAMS.read_bytes()
    found, offset = list(_built_places(built)), len(built)
    for name, path in guest.files.items():
        offset += _padded(HEADER_SIZE + len(os.fsencode(name)) + 1)
        found.append((offset, name))
        offset += _padded(path.stat().st_size)
    return found


def write(target: Path, guest: GuestFiles, command: str | None) -> None:
    """The kernel reads archives laid end to end, and a later file hides an earlier one."""
    shutil.copyfile(tree.PROGRAMS, target)
    with open(target, "ab") as archive:
        for name, path in guest.files.items():
            archive.writelines(_entry(name, FILE_MODE, path.read_bytes()))
        for name, link in guest.links.items():
            archive.writelines(_entry(name, LINK_MODE, os.fsencode(link)))
        if command is not None:
            archive.writelines(_entry(COMMAND_FILE, FILE_MODE, os.fsencode(command)))
