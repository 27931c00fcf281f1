"""Clockhand's source as files in memory, and the starting tree of a lab that is cut from it."""
import io
import os
import tarfile
from pathlib import Path
from typing import NamedTuple

from ..base import tree
from ..base.errors import Failure
from . import cutting
from .definition import Lab

# An installed tree lacks the makefiles, and a student's tree is changed by its student. So each of
# them carries the source that it was made from.
SNAPSHOT = "labs/source.tar.gz"
STARTED = "labs/started"  # In a student's tree, this file holds the lab's name.

# The tests are left out, because their models and mutants repeat the kernel's code.
PARTS = ("Makefile", "clockhand", "LICENSE", "README.md", "linker.ld", ".clang-format",
         ".devcontainer", ".gitattributes", ".gitignore", ".vscode", "arch", "boot", "docs",
         "kernel", "labs", "lib", "mm", "tools", "user")
# These are an editor's, a compiler's or a patch's copies of a file, which may hold a solution.
LEFTOVERS = ("*~", "#*", ".*", "*.orig", "*.rej", "*.bak", "*.o", "*.i", "*.s", "*.pyc", "*.patch",
             "*.diff")

README = """\
# Clockhand, lab {lab.number}: {lab.title}

This is a small kernel with some functions left for you to write. Start with
[the handout]({lab.handout}).

```sh
tools/install-packages demo    # once, on Debian or Ubuntu
make                           # builds
make grade                     # your score, and what to look at next
```

Change only these files, and hand them in:

{files}

The manual is in `docs/`. [The tour](docs/tour.md), [gdb](docs/gdb.md) and
[what catches your mistake](docs/testing.md#what-catches-your-mistake) help most.
"""


class File(NamedTuple):
    contents: bytes
    is_program: bool = False


Files = dict[str, File]


def _of_the_checkout() -> Files:
    paths = [tree.ROOT / part for part in PARTS]
    paths += [path for part in PARTS for path in (tree.ROOT / part).rglob("*")
              if not any(map(path.match, LEFTOVERS))]
    return {str(path.relative_to(tree.ROOT)): File(path.read_bytes(), os.access(path, os.X_OK))
            for path in sorted(paths) if path.is_file()}


def whole() -> Files:
    if not (tree.ROOT / SNAPSHOT).exists():
        return _of_the_checkout()
    try:
        with tarfile.open(tree.ROOT / SNAPSHOT) as archive:
            return {each.name: File(stream.read(), bool(each.mode & 0o100))
                    for each in archive if (stream := archive.extractfile(each))}
    except (tarfile.TarError, EOFError):
        raise Failure(f"{tree.ROOT / SNAPSHOT} is damaged; restore it") from None


def packed(files: Files) -> bytes:
    result = io.BytesIO()
    with tarfile.open(fileobj=result, mode="w:gz", compresslevel=6) as archive:
        for name, file in files.items():
            entry = tarfile.TarInfo(name)
            entry.size, entry.mode = len(file.contents), 0o755 if file.is_program else 0o644
            archive.addfile(entry, io.BytesIO(file.contents))
    return result.getvalue()


def write(files: Files, folder: Path) -> None:
    for name, file in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(file.contents)
        if file.is_program:
            (folder / name).chmod(0o755)


def starter(lab: Lab) -> Files:
    files = whole()
    if STARTED in files:
        return files
    files = {name: file for name, file in files.items() if name not in lab.without
             and not (name.count("/") > 1 and name.startswith("labs/")
                      and not name.startswith(f"labs/{lab.name}/"))}
    for name, functions in lab.functions.items():
        try:
            text = files[name].contents.decode().replace("\r\n", "\n")
            files[name] = File(cutting.cut(text, functions, lab.given).encode())
        except KeyError as error:
            raise Failure(f"labs/{lab.name}/lab.ini names {error}, which the source "
                          "does not have") from None
    if probe := files.pop(f"labs/{lab.name}/probe.c", None):
        files["user/probe.c"] = probe
    listed = "\n".join(f"- `{name}`" for name in lab.functions)
    files["README.md"] = File(README.format(lab=lab, files=listed).encode())
    files[STARTED] = File(f"{lab.name}\n".encode())
    return files
