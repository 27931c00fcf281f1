"""The boot archive of one run: Clockhand's programs, the user's files and the command line."""
import codecs
import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path
from typing import Mapping, Sequence

from ..base import cleanup, host, tree
from ..base.errors import UsageError
from ..base.values import KIB, MIB

COMMAND_FILE = ".command"
LONGEST_COMMAND = 64 * KIB
MOST_FILES = 1000
LARGEST_FILE = 512 * MIB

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


def gather(paths: Sequence[Path], folder: Path) -> dict[str, Path]:
    """The files of --add by their names in the guest. C sources are compiled into FOLDER."""
    if len(paths) > MOST_FILES:
        raise UsageError(f"--add: at most {MOST_FILES:,} files can be added")
    files: dict[str, Path] = {}
    for path in paths:
        name = path.stem if path.suffix == ".c" else path.name
        try:
            if stat.S_ISDIR(path.stat().st_mode):
                raise UsageError(f"--add {path}: that is a folder; add its files one by one")
            if name in files or name in (COMMAND_FILE, "sh", ".", ".."):
                raise UsageError(f"--add {path}: the name {name} is taken; rename the file")
            files[name] = folder / name
            (_compile if path.suffix == ".c" else _copy)(path, files[name])
        except FileNotFoundError:
            raise UsageError(f"--add {path}: there is no such file") from None
        except OSError as error:
            raise UsageError(f"--add {path}: {error.strerror}") from None
    return files


def _entry(name: bytes, contents: bytes) -> list[bytes]:
    """One file in cpio's newc format."""
    fields = (0, 0o100555, 0, 0, 1, 0, len(contents), 0, 0, 0, 0, len(name) + 1, 0)
    header = b"070701" + b"".join(b"%08x" % field for field in fields) + name + b"\0"
    return [header, bytes(-len(header) % 4), contents, bytes(-len(contents) % 4)]


def write(target: Path, files: Mapping[str, Path], command: str | None) -> None:
    """The kernel reads archives laid end to end, and a later file hides an earlier one."""
    shutil.copyfile(tree.PROGRAMS, target)
    with open(target, "ab") as archive:
        for name, path in files.items():
            archive.writelines(_entry(os.fsencode(name), path.read_bytes()))
        if command is not None:
            archive.writelines(_entry(COMMAND_FILE.encode(), os.fsencode(command)))
