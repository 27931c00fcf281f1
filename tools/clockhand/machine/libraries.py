"""Finds the loader and the libraries that an added file needs. It only reads them; nothing runs."""
import os
import posixpath
import re
from pathlib import Path
from typing import NamedTuple, Sequence

from ..base import elf_layout
from ..base.errors import Failure, UsageError
from .guest_files import GuestFiles

# Where systems keep their i386 libraries. Every loader searches /lib, so we add ours there.
HOST_FOLDERS = ("/lib/i386-linux-gnu", "/usr/lib/i386-linux-gnu", "/lib32", "/usr/lib32",
                "/usr/i686-linux-gnu/lib", "/lib", "/usr/lib")
GUEST_FOLDERS = ("/lib/i386-linux-gnu", "/usr/lib/i386-linux-gnu", "/lib", "/usr/lib")
ORIGIN = re.compile(r"\$ORIGIN\b|\$\{ORIGIN\}")  # This stands for the folder of the file itself.


class Needs(NamedTuple):
    loader: str = ""
    libraries: Sequence[str] = ()
    folders: Sequence[str] = ()  # where the file itself says to look


def _needs_of(path: Path) -> Needs:
    """A damaged file needs nothing. The kernel or the loader will say what is wrong with it."""
    layout = elf_layout.read(path)
    if not layout or not layout.is_dynamic:
        return Needs()
    try:
        from elftools.elf.elffile import ELFFile
    except ImportError:
        raise Failure("adding a dynamically linked file needs pyelftools: install the package "
                      "python3-pyelftools") from None
    with open(path, "rb") as file:
        try:
            elf = ELFFile(file)
            loaders = [each.get_interp_name() for each in elf.iter_segments("PT_INTERP")]
            tags = [tag for each in elf.iter_segments("PT_DYNAMIC") for tag in each.iter_tags()]
        except Exception:  # pyelftools raises errors of many kinds at a damaged file.
            return Needs()
    paths = (getattr(tag, "runpath", "") or getattr(tag, "rpath", "") for tag in tags)
    return Needs(loaders[0] if loaders else "",
                 [tag.needed for tag in tags if hasattr(tag, "needed")],
                 [folder for each in paths for folder in each.split(":") if folder])


def _expanded(folders: Sequence[str], origin: str) -> list[str]:
    return [ORIGIN.sub(lambda _: origin, folder) for folder in folders]


class Finder:
    """What the guest has already, from --root or --add, is preferred to what the host has."""

    def __init__(self, guest: GuestFiles) -> None:
        self._guest = guest
        self._host_folders = list(HOST_FOLDERS)
        self._seen: set[str] = set()

    def _in_guest(self, name: str, folders: Sequence[str]) -> str:
        paths = (self._guest.resolve(posixpath.join(folder, name)) for folder in folders)
        return next((path for path in paths if path in self._guest.files), "")

    def _on_host(self, name: str, folders: Sequence[str]) -> Path | None:
        paths = (Path(folder, name) for folder in folders)
        files = (path for path in paths if os.path.isfile(path))
        return next((path for path in files if elf_layout.read(path)), None)

    def _put(self, path: str, contents: Path | str, option: str) -> str:
        self._guest.put(self._guest.resolve(path), contents, option)
        return self._guest.resolve(path)

    def _add_loader(self, loader: str, beside: str, option: str) -> bool:
        if self._in_guest(loader, ["/"]):
            return True
        found = (self._on_host(loader, [beside])
                 or self._on_host(posixpath.basename(loader), self._host_folders))
        if found:
            self._put(loader, found.resolve(), option)
            # A loader works only with the C library that it was built with.
            self._host_folders.insert(0, str(found.resolve().parent))
        return found is not None

    def _add_library(self, name: str, folders: Sequence[str], user: str, beside: str,
                     option: str) -> list[str]:
        """Adds the library NAME for the guest's file USER. Returns the names that are missing."""
        is_path = "/" in name
        own = _expanded(folders, "/" + posixpath.dirname(user))
        if path := self._in_guest(name, ["/"] if is_path else [*own, *GUEST_FOLDERS]):
            return self._follow(path, self._guest.files[path], option)
        found = self._on_host(name, [*_expanded(folders, beside), beside, *self._host_folders])
        if not found:
            return [name]
        path = self._put(name if is_path else f"lib/{name}", found.resolve(), option)
        return self._follow(path, found, option)

    def _follow(self, name: str, source: Path, option: str) -> list[str]:
        if name in self._seen:
            return []
        self._seen.add(name)
        needs, beside = _needs_of(self._guest.files[name]), str(source.resolve().parent)
        has_loader = not needs.loader or self._add_loader(needs.loader, beside, option)
        return [needs.loader] * (not has_loader) + [
            missing for library in needs.libraries
            for missing in self._add_library(library, needs.folders, name, beside, option)]

    def add_needs(self, added: dict[str, Path]) -> None:
        """ADDED has the names of the files of --add, with the paths that the user gave."""
        for name, source in added.items():
            if re.search(r"\.so(\.|$)", name) and elf_layout.read(self._guest.files[name]):
                self._guest.put(f"lib/{name}", f"/{name}", f"--add {source}")
        for name, source in added.items():
            if missing := self._follow(name, source, f"--add {source}"):
                raise UsageError(
                    f"--add {source}: it needs {', '.join(dict.fromkeys(missing))} for i386, which "
                    "this system lacks. Give a library of your own with --add, or Debian's with "
                    "--root \"$(clockhand fetch PACKAGE)\"; the C library's package is libc6")
