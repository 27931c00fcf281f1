"""What the addresses in a job's events stand for: a policy's reasons, libraries and functions."""
import bisect
import functools
import os
from pathlib import Path
from typing import Optional

from ..base import abi, elf_layout, tree
from ..machine import archive
from ..machine.job import Job
from .elf import Program, printable
from .model import Library

ELF_ANYWHERE: int = abi.read("kernel/process/elf.h")["ELF_ANYWHERE"]


class Names:
    def __init__(self, job: Job) -> None:
        self._guest, self._kernel = job.guest, Program(job.kernel)
        self._places = archive.places(job.guest)
        self._program = functools.lru_cache(maxsize=64)(Program)
        self._layout = functools.lru_cache(maxsize=None)(elf_layout.read)
        self.reason = functools.lru_cache(maxsize=None)(self._reason)
        self.instruction = functools.lru_cache(maxsize=1 << 14)(self._instruction)

    def _reason(self, address: int) -> str:
        reason = self._kernel.string_at(address)
        return "the policy gave no reason" if reason is None else reason

    def _host_file(self, name: str) -> Path:
        built = tree.BUILD / "user" / name.rpartition("/")[2]
        return self._guest.files.get(self._guest.resolve(name), built)

    def _file_of(self, library: Library) -> tuple[str, int]:
        """The path of the file, and the address at which its first byte would lie."""
        if library.place is None:
            return "", 0
        start, name = self._places[bisect.bisect(self._places, library.place,
                                                 key=lambda each: each[0]) - 1]
        return name, library.start - (library.place - start)

    def library(self, library: Library) -> str:
        name = self._file_of(library)[0].rpartition("/")[2]
        return printable(os.fsencode(name)) or "a file in swap"

    def _instruction(self, program: str, library: Optional[Library], eip: int) -> str:
        name, origin = self._file_of(library) if library else (program, 0)
        path, function = self._host_file(name), None
        if layout := self._layout(path):
            shift = origin - layout.code_origin if library else ELF_ANYWHERE * layout.can_move
            function = self._program(path).function_at(eip - shift)
        where = " in ".join(filter(None, (function, library and self.library(library))))
        return f"EIP 0x{eip:08x}" + (f" ({where})" if where else "")
