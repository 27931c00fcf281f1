"""The constants of paging. Macros leave no trace in the symbols, so they come from the headers."""
from ..base import abi

_C = abi.read("arch/paging.h", "mm/tables/page_table.h")

PAGE_SIZE: int = _C["PAGE_SIZE"]
TABLE_ENTRIES: int = _C["TABLE_ENTRIES"]
TABLE_SPAN: int = _C["TABLE_SPAN"]

D_SPACE_BASE: int = _C["D_SPACE_BASE"]
KERNEL_BASE: int = _C["KERNEL_BASE"]
KERNEL_STACKS: int = _C["KERNEL_STACKS"]

PTE_PRESENT: int = _C["PTE_PRESENT"]
PTE_WRITABLE: int = _C["PTE_WRITABLE"]
PTE_USER: int = _C["PTE_USER"]
PTE_ACCESSED: int = _C["PTE_ACCESSED"]
PTE_DIRTY: int = _C["PTE_DIRTY"]
PTE_RESIDENT: int = _C["PTE_RESIDENT"]
PTE_REFERENCED: int = _C["PTE_REFERENCED"]
PTE_SWAPPED: int = _C["PTE_SWAPPED"]
PTE_ADDRESS: int = _C["PTE_ADDRESS"]

HARDWARE_BITS = {"present": PTE_PRESENT, "writable": PTE_WRITABLE, "user": PTE_USER,
                 "accessed": PTE_ACCESSED}
TABLE_BITS = {**HARDWARE_BITS, "dirty": PTE_DIRTY}
KERNEL_BITS = {"resident": PTE_RESIDENT, "referenced": PTE_REFERENCED, "swapped": PTE_SWAPPED}


def page_of(address: int) -> int:
    return address - address % PAGE_SIZE


def table_of(directory_entry: int) -> int:
    """Where the kernel sees the table that the entry names."""
    return KERNEL_BASE + (directory_entry & PTE_ADDRESS)


def as_offset(linear: int) -> str:
    """A linear address as the program knows it."""
    if linear >= KERNEL_BASE:
        return f"kernel 0x{linear:08x}"
    return f"I 0x{linear:08x}" if linear < D_SPACE_BASE else f"D 0x{linear - D_SPACE_BASE:08x}"
