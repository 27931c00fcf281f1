"""Gives the kernel's addresses their files and lines, from its debugging information."""
import re
import shutil
import subprocess
from pathlib import Path

from ..base import tree
from .monitor import KERNEL_BASE, Whereabouts

READERS = ("i686-linux-gnu-addr2line", "addr2line", "llvm-addr2line")
PLACE = re.compile(r"  0x([0-9a-f]{8})( \S+)?")  # as kernel/diagnose/panic.c prints one


def _within_the_tree(path: str) -> str:
    """The kernel may have been built in another folder."""
    parts = Path(path).parts
    tails = (Path(*parts[start:]) for start in range(path.startswith("/"), len(parts)))
    return next((str(tail) for tail in tails if (tree.ROOT / tail).is_file()), path)


def _sources(kernel: Path, address: int) -> list[tuple[str, str]]:
    """The function and the line at ADDRESS, and then those that it was compiled into."""
    reader = next(filter(shutil.which, READERS), None)
    if not reader:
        return []
    said = subprocess.run([reader, "-f", "-i", "-e", kernel, hex(address)], text=True,
                          stdin=subprocess.DEVNULL, capture_output=True).stdout
    return [(function, f"{_within_the_tree(path)}:{line}")
            for function, path, line in re.findall(r"(?m)^(\S+)\n(.+):([1-9]\d*)", said)]


def with_sources(kernel: Path, line: str) -> list[str]:
    """LINE of the kernel's log. A place in a backtrace gets a line for each inlined call too."""
    place = PLACE.fullmatch(line)
    sources = _sources(kernel, int(place[1], 16)) if place else []
    if not place or not sources:
        return [line]
    *inlined, (function, source) = sources
    return [*(f"   (inlined) {each} at {its_source}" for each, its_source in inlined),
            f"{line if place[2] else f'{line} {function}'} at {source}"]


def describe(place: Whereabouts) -> list[str]:
    """Where a time-out found the CPU, in lines for with_sources."""
    if place.eip < KERNEL_BASE:
        return [f"at the time-out, a program was running, at I-space {place.eip:#010x}"]
    return ["at the time-out, the kernel was here:",
            *(f"  {address:#010x}" for address in (place.eip, *place.calls))]
