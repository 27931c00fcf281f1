"""vm translate, print and watch: the commands that take an expression in a program."""
import gdb

from . import paging
from .kernel import Kernel
from .page import Page
from .paging import (D_SPACE_BASE, HARDWARE_BITS, KERNEL_BASE, KERNEL_BITS, PAGE_SIZE, PTE_ADDRESS,
                     TABLE_BITS, TABLE_ENTRIES, TABLE_SPAN, as_offset, page_of, table_of)
from .tables import describe_region
from .target import Target

PTE_LARGE = 0x080  # in a directory entry: it maps 4 MiB, with no table
ADDRESS_TYPES = ("linear_t", "user_t", "uintptr_t")
MOST_PAGES_TOLD = 8


def address_of(expression: str) -> int:
    """What a pointer points to, where a variable is, or a number as it stands."""
    if not expression:
        raise gdb.GdbError("Give a variable, a pointer or an address, such as 0x10002000.")
    value = gdb.parse_and_eval(expression)
    is_address = (value.type.strip_typedefs().code == gdb.TYPE_CODE_PTR
                  or value.type.name in ADDRESS_TYPES)
    address = int(value if is_address or value.address is None else value.address)
    if not -1 << 31 <= address < 1 << 32:
        raise gdb.GdbError(f"{expression} is not a 32-bit address.")
    return address % (1 << 32)


def _line(label: str, value: int, remark: str) -> None:
    print(f"{label:<17}0x{value:08x}  {remark}".rstrip())


def _named(entry: int, bits: dict[str, int]) -> str:
    return " ".join(f"{name}={int(entry & bit != 0)}" for name, bit in bits.items())


def _walk(kernel: Kernel, directory: int, linear: int) -> None:
    """As the MMU does."""
    index, in_table = linear // TABLE_SPAN, linear // PAGE_SIZE % TABLE_ENTRIES
    _line("linear", linear,
          f"directory index {index}, table index {in_table}, byte 0x{linear % PAGE_SIZE:03x}")
    _line("directory", directory - KERNEL_BASE, "physical, as in CR3")
    entry = kernel.word(directory + 4 * index)
    _line("directory entry", entry, _named(entry, HARDWARE_BITS))
    if entry & PTE_LARGE:
        _line("physical", entry - entry % TABLE_SPAN + linear % TABLE_SPAN, "in a page of 4 MiB")
    elif entry & paging.PTE_PRESENT:
        pte = kernel.word(table_of(entry) + 4 * in_table)
        _line("table entry", pte, _named(pte, TABLE_BITS))
        print(f"{'':<29}the kernel's bits: {_named(pte, KERNEL_BITS)}")
        if pte & (paging.PTE_PRESENT | paging.PTE_RESIDENT):
            _line("physical", (pte & PTE_ADDRESS) + linear % PAGE_SIZE, "")


class Addresses:
    def __init__(self, target: Target) -> None:
        self._target = target

    def translate(self, expression: str) -> None:
        """Walk from an offset to its linear address, its entries, and its frame or slot.
        Usage: vm translate EXPR
        EXPR is a variable, a function, a pointer (what it points to) or a number, in the selected
        process. A number from 0x60000000 up is a linear address, and so is a linear_t."""
        address, kernel = address_of(expression), self._target.kernel()
        if address >= KERNEL_BASE:
            _walk(kernel, kernel.globals.kernel_directory, address)
            return
        process = self._target.process()
        linear = kernel.linear(process, address)
        space, base = ("D", D_SPACE_BASE) if linear >= D_SPACE_BASE else ("I", 0)
        _line("offset", linear - base,
              f"in the {space}-space of {kernel.title(process)}, whose base is 0x{base:08x}")
        _walk(kernel, process.d_space.directory, linear)
        page = Page.of(kernel, process, linear)
        print(f"{'region':<17}{describe_region(kernel, page.region) if page.region else 'none'}")
        print(f"{'the page is':<17}{page.place()}"
              + "; an access will fault" * (not page.pte & paging.PTE_PRESENT))

    def show(self, expression: str) -> None:
        """Print a value wherever its pages are, and say where that is.
        Usage: vm print[/FORMAT] EXPR
        It reads frames, slots and files alike, and brings no page in."""
        if not expression:
            raise gdb.GdbError("Give an expression, as for `print`.")
        gdb.execute(f"print {expression}")
        value = gdb.history(0)
        if value.address is None or int(value.address) >= KERNEL_BASE:
            return
        process, kernel = self._target.process(), self._target.kernel()
        start = kernel.linear(process, int(value.address))
        pages = range(page_of(start), min(start + value.type.sizeof, KERNEL_BASE), PAGE_SIZE)
        for linear in pages[:MOST_PAGES_TOLD]:
            print(f"page {as_offset(linear)} is {Page.of(kernel, process, linear).place()}")
        if len(pages) > MOST_PAGES_TOLD:
            print(f"`vm pages` has the other {len(pages) - MOST_PAGES_TOLD:,}")

    def watch(self, expression: str) -> None:
        """Stop when the selected process changes a value, whichever frame holds it by then.
        Usage: vm watch EXPR
        EXPR is a variable or other place in memory, or the address of a word. Paging it out and in
        is no change. A system call that writes to it is one."""
        address = address_of(expression)
        if address < KERNEL_BASE:
            self._target.process()
        is_place = gdb.parse_and_eval(expression).address is not None
        gdb.execute(f"watch -location {expression if is_place else f'*(unsigned *){address:#x}'}")
