"""Gives gdb the symbols of one program and its libraries, at the addresses that they have."""
import contextlib
import os
from pathlib import Path

import gdb

from ..base import abi, elf_layout
from .code import Code
from .names import SharedNames
from .target import quoted

ELF_ANYWHERE: int = abi.read("kernel/process/elf.h")["ELF_ANYWHERE"]


class Symbols:
    def __init__(self, files: dict[str, str]) -> None:
        """FILES has the host's file for each path in the guest."""
        self._files = files
        self._loaded: list[tuple[str, int]] = []  # host's files, and how far each was moved
        self._names = SharedNames()

    def _wanted(self, code: Code) -> list[tuple[str, int]]:
        shifts: dict[str, int] = {}
        for name, origin in [(code.program, None), *(each[:2] for each in code.libraries)]:
            path = os.path.realpath(self._files[name]) if name in self._files else ""
            # A line break would end gdb's command.
            if path and "\n" not in path and (layout := elf_layout.read(Path(path))):
                shifts.setdefault(path, ELF_ANYWHERE * layout.can_move if origin is None
                                  else origin - layout.code_origin)
        return list(shifts.items())

    def load(self, code: Code) -> None:
        """What gdb has already stays, so its watchpoints and displays outlast a dlopen."""
        wanted = self._wanted(code)
        # gdb searches the files in the order in which it got them, so the program must be first.
        kept = [each for each in self._loaded if each in wanted and self._loaded[0] == wanted[0]]
        if kept != self._loaded:
            self._names.forget()
            for path, shift in self._loaded:
                if (path, shift) not in kept:
                    gdb.execute(f"remove-symbol-file {quoted(path)}", to_string=True)
            for path, _ in kept:
                self._names.learn(path, is_alone=len(wanted) == 1)
        self._loaded = kept
        for path, shift in wanted:
            if (path, shift) not in kept:
                self._add(path, shift, is_alone=len(wanted) == 1)
        # This places the breakpoints again, now that gdb can read the prologues.
        with contextlib.suppress(gdb.error):
            gdb.execute("set solib-search-path")

    def _add(self, path: str, shift: int, is_alone: bool) -> None:
        try:
            gdb.execute(f"add-symbol-file {quoted(path)} -o {shift:#x}", to_string=True)
        except gdb.error:  # It need not be a file that gdb can read.
            return
        self._loaded.append((path, shift))
        self._names.learn(path, is_alone)
