"""Builds a set of files in a folder of its own, and compiles only what another tree has not."""
import fcntl
import os
import shutil
import time
from pathlib import Path

from . import bounded, source

GOALS = ("build/kernel.elf", "build/programs.cpio", "build/clockhand-sim")
REUSED = (*GOALS, "build/compiler", "build/kernel", "build/policy-headers-checked", "build/sim",
          "build/units", "build/user/library.a", "build/user-objects", "build/user-stripped")
SECONDS_TO_BUILD = 300
MOST_COMPILER_MEMORY = 2 << 30


def _copy_time(original: Path, copy: Path) -> None:
    os.utime(copy, ns=(time.time_ns(), original.stat().st_mtime_ns))


def _sources_in(folder: Path) -> set[str]:
    return {path.name for path in folder.glob("*") if path.suffix in (".c", ".h", ".asm")}


def _reuse(donor: Path, files: source.Files, folder: Path) -> None:
    """A source that DONOR has too gets the time that it has there, and make does the rest."""
    bytecode = [str(each.relative_to(donor)) for each in donor.glob("tools/**/__pycache__")]
    for part in [*REUSED, *bytecode]:
        (folder / part).parent.mkdir(parents=True, exist_ok=True)
        if (donor / part).is_dir():
            shutil.copytree(donor / part, folder / part)
        elif (donor / part).exists():
            shutil.copy2(donor / part, folder / part)
    if any(path.stat().st_mtime > time.time() for path in (folder / "build").rglob("*")):
        shutil.rmtree(folder / "build")  # With times from the future, make would miss a change.
        return
    for name, file in files.items():
        if (donor / name).is_file() and (donor / name).read_bytes() == file.contents:
            _copy_time(donor / name, folder / name)
    for each in {Path(name).parent for name in files}:
        if (donor / each).is_dir() and _sources_in(donor / each) == _sources_in(folder / each):
            _copy_time(donor / each, folder / each)


def build(files: source.Files, folder: Path, donor: Path) -> bounded.Outcome:
    """DONOR is a tree that may have been built. It is only read."""
    source.write(files, folder)
    if (donor / "Makefile").exists():
        with open(donor / "Makefile") as lock:
            fcntl.flock(lock, fcntl.LOCK_SH)  # as in tree.rebuild
            _reuse(donor, files, folder)
    limit = ["prlimit", f"--as={MOST_COMPILER_MEMORY}"] if shutil.which("prlimit") else []
    return bounded.run([*limit, "make", "-s", f"-j{os.cpu_count() or 1}", *GOALS], folder,
                       SECONDS_TO_BUILD)
