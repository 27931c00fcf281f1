"""QEMU's side: one CPU, its memory by linear address, and its breakpoints."""
import re
import select
import socket
import time
from pathlib import Path
from typing import NamedTuple, Optional

from ..setup import Outcome
from ..structures import GuestError
from .link import INTERRUPT, Closed, Link

REGISTERS = ("eax", "ecx", "edx", "ebx", "esp", "ebp", "esi", "edi", "eip", "eflags",
             "cs", "ss", "ds", "es")

BREAK = "0"  # the other kinds of point watch memory


class Point(NamedTuple):
    kind: str
    address: int
    size: int = 1


class Watched(NamedTuple):
    """A watchpoint that has fired."""

    kind: str
    address: int


class Registers(NamedTuple):
    """All of them, as the protocol spells them."""

    text: str

    def get(self, name: str) -> int:
        start = REGISTERS.index(name) * 8
        return int.from_bytes(bytes.fromhex(self.text[start:start + 8]), "little")

    def changed(self, **values: int) -> "Registers":
        text = self.text
        for name, value in values.items():
            start = REGISTERS.index(name) * 8
            text = text[:start] + value.to_bytes(4, "little").hex() + text[start + 8:]
        return Registers(text)

    @property
    def pc(self) -> int:
        return self.get("eip")

    @property
    def in_user_mode(self) -> bool:
        return self.get("cs") & 3 != 0


def _connect(path: Path, outcome: Outcome) -> int:
    while not outcome.is_settled():
        with socket.socket(socket.AF_UNIX) as line:
            if line.connect_ex(str(path)) == 0:
                return line.detach()
        time.sleep(0.01)
    raise Closed


class Cpu:
    def __init__(self, path: Path, gdb: Link, outcome: Outcome) -> None:
        line = _connect(path, outcome)
        self._link, self._gdb = Link(line, line), gdb
        self._points: set[Point] = set()
        self._registers: Optional[Registers] = None
        self.tell("qXfer:features:read:target.xml:0,1")  # until then, QEMU sets no single register
        while self.hear().startswith("T"):  # a machine that was running says that it has stopped
            continue
        self.ask("?")  # this removes the breakpoints of an earlier gdb

    def tell(self, request: str) -> None:
        self._link.send(request)

    def hear(self) -> str:
        return self._link.receive()

    def ask(self, request: str) -> str:
        self.tell(request)
        return self.hear()

    def read(self, address: int, size: int) -> bytes:
        reply = self.ask(f"m{address:x},{size:x}")
        if len(reply) != 2 * size:
            raise GuestError(f"the kernel has nothing at 0x{address:08x}")
        return bytes.fromhex(reply)

    def write(self, address: int, data: bytes) -> None:
        if self.ask(f"M{address:x},{len(data):x}:{data.hex()}") != "OK":
            raise GuestError(f"the kernel has nothing at 0x{address:08x}")

    @property
    def registers(self) -> Registers:
        self._registers = self._registers or Registers(self.ask("g"))
        return self._registers

    def set_register(self, number: int, text: str) -> str:
        self._registers = None
        return self.ask(f"P{number:x}={text}")

    def set_registers(self, **values: int) -> None:
        for name, value in values.items():
            self.set_register(REGISTERS.index(name), value.to_bytes(4, "little").hex())

    def set_points(self, points: set[Point]) -> None:
        for verb, changed in (("z", self._points - points), ("Z", points - self._points)):
            for point in changed:
                self.ask(f"{verb}{point.kind},{point.address:x},{point.size:x}")
        self._points = points

    def step(self) -> Optional[Watched]:
        """One instruction, with interrupts held back and breakpoints ignored."""
        return self._stopped(self.ask("s"))

    def run(self, interruptible: bool = True) -> Optional[Watched]:
        """Until a point is hit, or gdb interrupts."""
        self.tell("c")
        links = [self._link, self._gdb] if interruptible else [self._link]
        while not self._link.has_packet():
            if interruptible and self._gdb.has_interrupt:
                self._link.write(INTERRUPT)
                break
            for link in select.select(links, [], [])[0]:
                link.fill()
        return self._stopped(self.hear())

    def _stopped(self, reply: str) -> Optional[Watched]:
        self._registers = None
        if not reply.startswith("T"):
            raise Closed
        watched = re.search(r"([ra]?watch):([0-9a-f]+)", reply)
        return Watched(watched[1], int(watched[2], 16)) if watched else None
