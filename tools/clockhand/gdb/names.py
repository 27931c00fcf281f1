"""
Makes a name that the kernel and the program both have, such as strlen, the program's in its frames.

gdb looks in the current source file, and then in the kernel before the program. That order cannot
be changed. So each such name becomes one of gdb's macros, which chooses when it is evaluated.
"""
import re
import struct
from pathlib import Path
from typing import Any, NamedTuple, Optional

import gdb

from .paging import KERNEL_BASE
from .target import quoted

LINKER_SYMBOL = re.compile(r"^\[ *\d+\] (\w) (0x\w+) ([A-Za-z_]\w*) ", re.MULTILINE)
INDIRECT = "i"  # the kind of a glibc function that returns the version to use on this CPU
STUB = "S"  # the kind of the few instructions through which a library's function is called
STANDARD_FUNCTIONS = "lib/string.c"  # the kernel's functions there have the C library's types

# From ELF's symbol table.
SHT_SYMTAB, SYMBOL_SIZE, INFO_IN_SYMBOL = 2, 16, 12
LOCAL_VARIABLE, GLOBAL_VARIABLE = 0x01, 0x11


class LinkerSymbol(NamedTuple):
    kind: str
    address: int


def copy_with_local_variables(kernel: Path, copy: Path) -> None:
    """gdb takes a program's global variable to be at the address of the kernel's of that name,
    as it would for a shared library. In this COPY no variable is global to the linker."""
    elf = bytearray(kernel.read_bytes())
    table, entry_size, count = struct.unpack_from("<32xI10xHH", elf)
    for header in range(table, table + count * entry_size, entry_size):
        kind, start, size = struct.unpack_from("<4xI8xII", elf, header)
        if kind == SHT_SYMTAB:
            for info in range(start + INFO_IN_SYMBOL, start + size, SYMBOL_SIZE):
                if elf[info] == GLOBAL_VARIABLE:
                    elf[info] = LOCAL_VARIABLE
    copy.write_bytes(elf)


def _linker_symbols(path: str) -> dict[str, LinkerSymbol]:
    said = gdb.execute(f"maintenance print msymbols -objfile {quoted(path)}", to_string=True) or ""
    return {name: LinkerSymbol(kind, int(address, 16))
            for kind, address, name in LINKER_SYMBOL.findall(said) if kind != STUB}


def _described(objfile: Any, name: str) -> Optional[gdb.Symbol]:
    """Returns what the debugging information of the kernel or a program says of NAME."""
    symbol: Optional[gdb.Symbol] = (objfile.lookup_global_symbol(name)
                                    or objfile.lookup_static_symbol(name))
    return symbol


def _is_one_source_file(symbols: dict[str, LinkerSymbol]) -> bool:
    tables = (gdb.find_pc_line(each.address).symtab for each in symbols.values())
    return len({table.static_block().start for table in tables if table}) == 1


class SharedNames:
    def __init__(self) -> None:
        """Only the kernel's symbols may be loaded yet."""
        self._kernel = gdb.objfiles()[0]
        self._kernel_names = _linker_symbols(str(self._kernel.filename)).keys()
        self._macros: list[str] = []

    def learn(self, path: str, is_alone: bool) -> None:
        """gdb has the symbols of the program or library at PATH. Earlier files keep their names."""
        program, symbols = gdb.lookup_objfile(path), _linker_symbols(path)
        is_one_file = is_alone and _is_one_source_file(symbols)
        for name in (symbols.keys() & self._kernel_names) - set(self._macros):
            kind, address = symbols[name]
            ours = _described(self._kernel, name)
            is_standard = bool(ours and ours.symtab.filename.endswith(STANDARD_FUNCTIONS))
            if described := _described(program, name):
                if not is_one_file and not described.needs_frame:
                    gdb.set_convenience_variable(f"_program_{name}", described.value().address)
                    self._define(name, f"$_program_{name}",
                                 calls_only=described.is_function and not is_standard)
            elif is_standard:
                start = f"((void *(*)(void)){address})()" if kind == INDIRECT else address
                self._define(name, f"(typeof(&{name})){start}", calls_only=False)

    def _define(self, name: str, pointer: str, calls_only: bool) -> None:
        """A macro also replaces a member of that name, unless it is for CALLS_ONLY."""
        # Within its own macro, the name means what gdb finds, which may be a local variable.
        # Under sizeof and ptype its address reads as 0, and that counts as the kernel's too.
        is_the_kernels = f"(unsigned)&{name} - 1 >= {KERNEL_BASE - 1:#x}"
        choice = f"((unsigned)$pc < {KERNEL_BASE:#x} && {is_the_kernels} ? *{pointer} : {name})"
        gdb.execute(f"macro define {name}(words...) {choice}(words)" if calls_only else
                    f"macro define {name} {choice}")
        self._macros.append(name)

    def forget(self) -> None:
        while self._macros:
            gdb.execute(f"macro undef {self._macros.pop()}")
