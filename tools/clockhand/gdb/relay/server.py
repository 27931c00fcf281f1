"""gdb's side: answers its requests."""
import re
import sys
from pathlib import Path
from typing import Callable, Optional

from ..code import Code
from ..kernel import IDLE_THREAD, MESSENGER_ADDRESS, Kernel
from ..setup import Outcome
from ..structures import GuestError
from . import calls
from .control import Control, NeedsSymbols, Stop
from .cpu import BREAK, Cpu, Point, Registers
from .link import Closed, Link
from .numbers import ThreadNumbers

# Asks gdb for a program's symbols, by hitting the breakpoint that programs.py keeps for that.
MESSENGER_THREAD = -1
FEATURES = "PacketSize=800;QStartNoAckMode+;qXfer:features:read+;qXfer:threads:read+"
HEX = "([0-9a-f]+)"


class Server:
    def __init__(self, gdb: Link, cpu: Cpu, kernel: Kernel, folder: Path, outcome: Outcome) -> None:
        self._gdb, self._cpu, self._kernel, self._folder = gdb, cpu, kernel, folder
        self._outcome = outcome
        self._control = Control(gdb, cpu, kernel, folder)
        self._threads = self._control.threads
        self._numbers = ThreadNumbers()
        self._selected = IDLE_THREAD
        self._messenger_at = MESSENGER_ADDRESS
        self._wanted_code = Code()
        self._shown: dict[int, Registers] = {}
        self._passing_stop: Optional[int] = None  # its thread, until gdb stays for the user
        self._refuses_a_write = False
        self._acknowledges = True
        self._answers: dict[str, Callable[..., Optional[str]]] = {
            "qSupported.*": lambda: FEATURES,
            "QStartNoAckMode": self._stop_acknowledging,
            "qAttached.*": lambda: "0",
            "(qXfer:features:.*|qRcmd.*)": self._pass_on,
            f"qXfer:threads:read::{HEX},{HEX}": self._list_threads,
            r"\?": lambda: self._tell(Stop(self._threads.running())),
            "qC": lambda: f"QC{self._numbers.number_of(self._threads.running()):x}",
            "H(.)(.*)": self._select,
            f"T{HEX}": self._is_alive,
            "g": self._show_registers,
            f"P{HEX}={HEX}": self._set_register,
            f"m{HEX},{HEX}": self._read,
            f"M{HEX},.*:{HEX}": self._write,
            f"([Zz])([0-4]),{HEX},{HEX}": self._change_point,
            r"vCont\?": lambda: "vCont;c;C;s;S",
            f"vCont;(?:[sS](?:..)?:{HEX})?(.*)": self._resume,
            "k": lambda: cpu.tell("k"),
            "D": self._detach,
            "qRelay.code": lambda: self._wanted_code.as_text().encode().hex(),
            f"qRelay.pid:{HEX}": lambda number: str(self._thread(number)),
            "qRelay.refuse": self._refuse_next_write,
            "qRelay.check": lambda: "%x,%x,%x" % calls.check_memory(cpu, kernel),
        }

    def serve(self) -> None:
        if not (booted := self._folder / "booted").exists():  # or an earlier gdb has detached
            self._cpu.set_points({Point(BREAK, self._kernel.layout["functions"]["kernel_main"])})
            self._cpu.run(interruptible=False)
            booted.touch()
        while True:
            request = self._gdb.receive()
            if self._acknowledges:
                self._gdb.write(b"+")
            if (reply := self._answer(request)) is not None:
                self._gdb.send(reply)

    def _answer(self, request: str) -> Optional[str]:
        for pattern, answer in self._answers.items():
            if match := re.fullmatch(pattern, request, re.DOTALL):
                try:
                    return answer(*match.groups())
                except GuestError:
                    return "E14"
        return ""

    def _stop_acknowledging(self) -> str:
        self._acknowledges = False
        return "OK"

    def _pass_on(self, request: str) -> str:
        reply = self._cpu.ask(request)
        while re.fullmatch(f"O{HEX}", reply):  # what `monitor` prints
            self._gdb.send(reply)
            reply = self._cpu.hear()
        return reply

    def _list_threads(self, offset: str, length: str) -> str:
        self._passing_stop = None  # gdb asks this only when it stays
        self._gdb.has_interrupt = False
        rest = self._numbers.as_xml(self._threads.names())[int(offset, 16):]
        return ("l" if len(rest) <= int(length, 16) else "m") + rest[:int(length, 16)]

    def _thread(self, number: str) -> int:
        """To gdb, 0 and -1 mean any thread."""
        if int(number, 16) <= 0:
            return self._threads.running()
        return self._numbers.thread_of(int(number, 16))

    def _is_alive(self, number: str) -> str:
        return "OK" if self._thread(number) in (MESSENGER_THREAD, *self._threads.names()) else "E01"

    def _select(self, purpose: str, number: str) -> str:
        if purpose == "g":
            self._selected = self._thread(number)
        return "OK"

    def _registers(self) -> Registers:
        trapped = self._control.trapped
        if self._selected == MESSENGER_THREAD:
            return self._cpu.registers.changed(eip=self._messenger_at, ebp=0)
        if trapped and trapped.thread == self._selected:
            return trapped.seen
        return self._threads.registers(self._selected)

    def _show_registers(self) -> str:
        """Within a `next`, gdb would lose its place if it saw the thread move during a stop that
        is another's."""
        if self._passing_stop in (None, self._selected) or self._selected not in self._shown:
            self._shown[self._selected] = self._registers()
        return self._shown[self._selected].text

    def _set_register(self, number: str, value: str) -> str:
        if self._registers() != self._cpu.registers:
            raise GuestError("only the running thread's registers can be set")
        return self._cpu.set_register(int(number, 16), value)

    def _read(self, address: str, size: str) -> str:
        return self._threads.read(self._selected, int(address, 16), int(size, 16)).hex()

    def _refuse_next_write(self) -> str:
        self._refuses_a_write = True
        return "OK"

    def _write(self, address: str, data: str) -> str:
        if self._refuses_a_write:
            self._refuses_a_write = False
            raise GuestError("gdb has asked for this write to fail")
        try:
            self._threads.write(self._selected, int(address, 16), bytes.fromhex(data))
        except GuestError as error:  # The protocol has no place for the reason in a reply.
            print(f"The write is refused: {error}.", file=sys.stderr, flush=True)
            raise
        return "OK"

    def _change_point(self, verb: str, kind: str, address: str, size: str) -> str:
        """In QEMU every breakpoint is as good as one in hardware."""
        point = Point(BREAK if kind == "1" else kind, int(address, 16), int(size, 16))
        if point == Point(BREAK, MESSENGER_ADDRESS):
            return "OK"
        if verb == "Z":
            self._control.points.inserted.append(point)
        elif point in self._control.points.inserted:
            self._control.points.inserted.remove(point)
        return "OK"

    def _tell(self, stop: Stop) -> str:
        self._selected = self._passing_stop = stop.thread
        return f"T{stop.signal:02x}thread:{self._numbers.number_of(stop.thread):x};{stop.detail}"

    def _resume(self, stepping: Optional[str], others: str) -> str:
        thread = self._thread(stepping) if stepping else None
        if thread == MESSENGER_THREAD:
            self._messenger_at += 1
            return self._tell(Stop(MESSENGER_THREAD))
        try:
            return self._tell(self._control.resume(thread, alone=not others))
        except NeedsSymbols as need:
            (self._wanted_code,), self._messenger_at = need.args, MESSENGER_ADDRESS
            return self._tell(Stop(MESSENGER_THREAD))
        except Closed as closed:
            if self._gdb in closed.args:
                raise
            status = self._outcome.wait()
            return "X09" if status is None else f"W{status:02x}"

    def _detach(self) -> str:
        self._cpu.set_points(set())
        return self._cpu.ask("D")
