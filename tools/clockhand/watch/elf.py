"""Strings and function names from 32-bit ELF files."""
import bisect
import struct
from pathlib import Path
from typing import NamedTuple, Optional

MAGIC = b"\x7fELF\x01\x01"  # 32 bits, little-endian
SECTION = struct.Struct("<10I")
SYMBOL = struct.Struct("<IIIB3x")
SECTION_TABLE = struct.Struct("<32xI12xH")
PROGRAM_BITS, SYMBOL_TABLE, EXPORTED_SYMBOLS, FUNCTION = 1, 2, 11, 2
LONGEST_STRING = 200


class Section(NamedTuple):
    kind: int
    address: int
    offset: int
    size: int
    link: int


class Program:
    """Names are only an aid, so a file that is missing or damaged just has none."""

    def __init__(self, path: Path) -> None:
        self._sections: list[Section] = []
        self._functions: list[tuple[int, int, int]] = []  # address, size, where its name is
        try:
            self._bytes = path.read_bytes()
            if self._bytes.startswith(MAGIC):
                self._read_tables()
        except (OSError, IndexError, struct.error):
            self._functions = []

    def _read_tables(self) -> None:
        start, count = SECTION_TABLE.unpack_from(self._bytes)
        headers = SECTION.iter_unpack(self._bytes[start:start + count * SECTION.size])
        self._sections = [Section(header[1], *header[3:7]) for header in headers]
        table = next((each for kind in (SYMBOL_TABLE, EXPORTED_SYMBOLS)
                      for each in self._sections if each.kind == kind), None)
        if table:
            names = self._sections[table.link].offset
            symbols = SYMBOL.iter_unpack(self._bytes[table.offset:table.offset + table.size])
            self._functions = sorted((address, size, names + name)
                                     for name, address, size, info in symbols
                                     if info & 0xf == FUNCTION)

    def _string(self, offset: int) -> str:
        text = self._bytes[offset:offset + LONGEST_STRING].partition(b"\0")[0]
        return printable(text)

    def string_at(self, address: int) -> Optional[str]:
        for section in self._sections:
            if section.kind == PROGRAM_BITS and 0 <= address - section.address < section.size:
                return self._string(section.offset + address - section.address)
        return None

    def function_at(self, address: int) -> Optional[str]:
        index = bisect.bisect_left(self._functions, (address + 1,))
        if index:
            start, size, name = self._functions[index - 1]
            if address < start + size:
                return f"{self._string(name)}+{address - start:#x}"
        return None


def printable(text: bytes) -> str:
    """With nothing that could steer a terminal or end a line."""
    return "".join(each if each.isprintable() else "?" for each in text.decode(errors="replace"))
