"""The files that the user gives the guest, by their paths there. No path begins with a slash."""
import os
import posixpath
import stat
import sys
from pathlib import Path
from typing import Iterator

from ..base.errors import UsageError
from ..base.values import MIB

COMMAND_FILE = ".command"
RESERVED = (COMMAND_FILE, "sh")
COMMAND_FOLDERS = ("usr/bin", "bin")
MOST_NAMES = 50_000
LONGEST_PATH = 1022  # The guest adds a slash and a NUL.
LARGEST_FILE = 512 * MIB
MOST_LINKS_FOLLOWED = 40


def _walk(folder: Path, prefix: str) -> Iterator[tuple[str, Path]]:
    """All but the folders, in an order that no file system changes. No link is followed."""
    for name in sorted(os.listdir(folder)):
        path = folder / name
        if len(os.fsencode(prefix + name)) > LONGEST_PATH:
            raise UsageError(f"--root: the path {prefix + name} has more than {LONGEST_PATH:,} "
                             "bytes")
        if path.is_dir() and not path.is_symlink():
            yield from _walk(path, f"{prefix}{name}/")
        else:
            yield prefix + name, path


class GuestFiles:
    def __init__(self) -> None:
        self.files: dict[str, Path] = {}  # with the host's file that has the contents
        self.links: dict[str, str] = {}  # with their targets
        self._folders: set[str] = set()

    def __contains__(self, name: str) -> bool:
        return name in self.files or name in self.links or name in self._folders

    def __len__(self) -> int:
        return len(self.files) + len(self.links) + len(self._folders)

    def resolve(self, path: str) -> str:
        """Follows the links in PATH as the guest will. The result need not exist."""
        done: list[str] = []
        rest, followed = path.split("/")[::-1], 0
        while rest:
            part = rest.pop()
            target = self.links.get("/".join([*done, part]))
            if target is not None and followed < MOST_LINKS_FOLLOWED:
                done = [] if target.startswith("/") else done
                rest += target.split("/")[::-1]
                followed += 1
            elif part == "..":
                del done[-1:]
            elif part not in ("", "."):
                done.append(part)
        return "/".join(done)

    def put(self, name: str, contents: Path | str, option: str) -> None:
        """Adds a file, or a link to a text. It replaces an earlier one. OPTION is for messages."""
        folder, _, last = name.rpartition("/")
        folder = self.resolve(folder)
        name = posixpath.join(folder, last)
        if name in self._folders:
            raise UsageError(f"{option}: /{name} is a folder in the guest already, so it cannot be "
                             "a file or a link too")
        if name.partition("/")[0] in RESERVED:
            raise UsageError(f"{option}: the name {name.partition('/')[0]} is taken; rename it")
        while folder and folder not in self._folders:
            if folder in self:
                raise UsageError(f"{option}: /{folder} is a file in the guest already, so it "
                                 "cannot be a folder too")
            self._folders.add(folder)
            folder = posixpath.dirname(folder)
        self.files.pop(name, None)
        self.links.pop(name, None)
        if isinstance(contents, Path):
            self.files[name] = contents
        else:
            self.links[name] = contents
        if len(self) > MOST_NAMES:
            raise UsageError(f"{option}: the guest can be given at most {MOST_NAMES:,} files, "
                             "links and folders")

    def add_root(self, root: Path) -> None:
        option = f"--root {root}"
        if not root.is_dir():
            raise UsageError(f"{option}: " + ("that is no folder; --add takes a single file"
                                              if root.exists() else "there is no such folder"))
        try:
            for name, path in _walk(root, ""):
                self._add_from_root(name, path, option)
        except OSError as error:
            raise UsageError(f"{option}: {error.filename}: {error.strerror}") from None

    def _add_from_root(self, name: str, path: Path, option: str) -> None:
        status = path.lstat()
        if stat.S_ISLNK(status.st_mode):
            self.put(name, os.readlink(path), option)
        elif not stat.S_ISREG(status.st_mode):
            print(f"clockhand: {option}: {name} is neither a file nor a link, and is left out",
                  file=sys.stderr)
        elif status.st_size > LARGEST_FILE:
            raise UsageError(f"{option}: {name} is larger than {LARGEST_FILE // MIB} MiB")
        else:
            open(path, "rb").close()  # A file that cannot be read is refused before anything runs.
            self.put(name, path.absolute(), option)

    def link_commands(self) -> None:
        """The guest's PATH is /, so each program of /usr/bin and /bin gets a link there."""
        for folder in map(self.resolve, COMMAND_FOLDERS):
            for path in [*self.files, *self.links]:
                place, _, name = path.rpartition("/")
                if place == folder and name not in self and name not in RESERVED:
                    self.put(name, f"/{path}", "--root")

    def commands(self) -> dict[str, str]:
        """The file that each name in / leads to."""
        names = (name for name in [*self.files, *self.links] if "/" not in name)
        return {name: path for name in names if (path := self.resolve(name)) in self.files}
