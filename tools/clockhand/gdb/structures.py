"""C structures in the guest's memory, read as Python objects."""
from typing import Any, Callable, Iterator, Optional, TypedDict

BLOCK = 1024  # read at once; it divides a page
LONGEST_LIST = 1 << 20

Write = tuple[int, bytes]  # an address in the kernel, and what to put there


class Shape(TypedDict):
    first_bit: int
    bits: int
    is_pointer: bool
    is_array: bool
    structure: Optional[str]


class Layout(TypedDict):
    structures: dict[str, dict[str, Shape]]
    sizes: dict[str, int]
    functions: dict[str, int]
    enums: dict[str, list[str]]


class GuestError(Exception):
    """Memory that cannot be read or written, and why."""


class Memory:
    """The memory of a stopped machine. Whoever lets it run calls `forget`."""

    def __init__(self, layout: Layout, read_block: Callable[[int, int], bytes]) -> None:
        self.layout = layout
        self._read_block = read_block
        self._blocks: dict[int, bytes] = {}

    def forget(self) -> None:
        self._blocks.clear()

    def read(self, address: int, size: int) -> bytes:
        starts = range(address - address % BLOCK, address + size, BLOCK)
        for start in starts:
            if start not in self._blocks:
                self._blocks[start] = self._read_block(start, BLOCK)
        return b"".join(self._blocks[start] for start in starts)[address % BLOCK:][:size]

    def word(self, address: int) -> int:
        return int.from_bytes(self.read(address, 4), "little")

    def string(self, address: int) -> str:
        text = b""
        while b"\0" not in text:
            text += self.read(address + len(text), BLOCK - (address + len(text)) % BLOCK)
        return text.partition(b"\0")[0].decode(errors="replace")

    def name_of(self, enum: str, value: int) -> str:
        names = self.layout["enums"][enum]
        return names[value] if value < len(names) else str(value)

    def offset(self, structure: str, member: str) -> int:
        return self.layout["structures"][structure][member]["first_bit"] // 8

    def items(self, head: "Structure", structure: str, link: str) -> Iterator["Structure"]:
        """Walks a list of lib/list.h."""
        place = head.next
        for _ in range(LONGEST_LIST):
            if place.at == head.at:
                return
            yield Structure(self, structure, place.at - self.offset(structure, link))
            place = place.next
        raise GuestError(f"the list at 0x{head.at:08x} does not end")


class Structure:
    """Its members are attributes. One that points to a structure is that, and false if NULL."""

    def __init__(self, memory: Memory, name: str, at: int) -> None:
        self._memory, self._name, self.at = memory, name, at

    def __bool__(self) -> bool:
        return self.at != 0

    def __getitem__(self, index: int) -> "Structure":
        size = self._memory.layout["sizes"][self._name]
        return Structure(self._memory, self._name, self.at + index * size)

    def _shape(self, member: str) -> Shape:
        return self._memory.layout["structures"][self._name][member]

    def __getattr__(self, member: str) -> Any:
        shape = self._shape(member)
        offset, shift = divmod(shape["first_bit"], 8)
        value = self.at + offset
        if shape["is_pointer"] or not (shape["is_array"] or shape["structure"]):
            raw = self._memory.read(value, (shift + shape["bits"] + 7) // 8)
            value = int.from_bytes(raw, "little") >> shift & (1 << shape["bits"]) - 1
        return Structure(self._memory, shape["structure"], value) if shape["structure"] else value

    def changed(self, member: str, value: int) -> Write:
        """The write that would give MEMBER that VALUE, and leave the bits around it as they are."""
        shape = self._shape(member)
        offset, shift = divmod(shape["first_bit"], 8)
        raw = self._memory.read(self.at + offset, (shift + shape["bits"] + 7) // 8)
        others = int.from_bytes(raw, "little") & ~((1 << shape["bits"]) - 1 << shift)
        return self.at + offset, (others | value << shift).to_bytes(len(raw), "little")
