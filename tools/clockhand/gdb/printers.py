"""Has gdb print the kernel's addresses and page-table entries in hexadecimal."""
from typing import Optional

import gdb

from .paging import KERNEL_BITS, TABLE_BITS

HEXADECIMAL_TYPES = ("linear_t", "user_t", "physical_t", "pte_t")


class _Hexadecimal:
    def __init__(self, value: gdb.Value, is_entry: bool) -> None:
        self._value, self._is_entry = value, is_entry

    def to_string(self) -> str:
        number = int(self._value)
        bits = {**TABLE_BITS, **KERNEL_BITS} if self._is_entry else {}
        names = " ".join(name for name, bit in bits.items() if number & bit)
        return f"0x{number:08x}" + (f" <{names}>" if names else "")


def find_printer(value: gdb.Value) -> Optional[_Hexadecimal]:
    name = value.type.unqualified().name
    if name not in HEXADECIMAL_TYPES or value.is_optimized_out:
        return None
    return _Hexadecimal(value, is_entry=name == "pte_t")
