"""
What the program headers of an i386 ELF file say. Every added file is looked at, also from gdb's own
Python, so this needs no library.
"""
import struct
from pathlib import Path
from typing import NamedTuple, Optional

HEADER = struct.Struct("<6s10xHH8xI12xH")
PROGRAM_HEADER = struct.Struct("<III12xI4x")
MAGIC = b"\x7fELF\x01\x01"  # 32 bits, little-endian
ET_DYN, EM_386, PT_LOAD, PT_DYNAMIC, PF_X = 3, 3, 1, 2, 1


class Layout(NamedTuple):
    can_move: bool  # It is position-independent.
    is_dynamic: bool
    code_origin: int  # If the code is not moved, the file's first byte belongs at this address.


def read(path: Path) -> Optional[Layout]:
    """Returns None for a file that is missing, damaged or of another kind."""
    try:
        with open(path, "rb") as file:
            magic, kind, machine, start, count = HEADER.unpack(file.read(HEADER.size))
            if (magic, machine) != (MAGIC, EM_386):
                return None
            file.seek(start)
            headers = list(PROGRAM_HEADER.iter_unpack(file.read(count * PROGRAM_HEADER.size)))
    except (OSError, struct.error):
        return None
    origins = (address - offset for what, offset, address, flags in headers
               if what == PT_LOAD and flags & PF_X)
    return Layout(kind == ET_DYN, any(each[0] == PT_DYNAMIC for each in headers), next(origins, 0))
