"""The constants of arch/paging.h and mm/tables/page_table.h. Macros leave no trace in the symbols."""

PAGE_SIZE = 0x1000
TABLE_ENTRIES = 1024
TABLE_SPAN = TABLE_ENTRIES * PAGE_SIZE

D_SPACE_BASE = 0x60000000
KERNEL_BASE = 0xC0000000
KERNEL_STACKS = 0xFF000000

PTE_PRESENT = 0x001
PTE_WRITABLE = 0x002
PTE_USER = 0x004
PTE_ACCESSED = 0x020
PTE_DIRTY = 0x040
PTE_RESIDENT = 0x200
PTE_REFERENCED = 0x400
PTE_SWAPPED = 0x800
PTE_ADDRESS = 0xFFFFF000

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
