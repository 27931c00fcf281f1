"""The machine, from inside gdb."""
from typing import Any, Optional

import gdb

from .kernel import Kernel
from .structures import GuestError, Layout, Structure


def _read(address: int, size: int) -> bytes:
    try:
        return bytes(gdb.selected_inferior().read_memory(address, size))
    except gdb.MemoryError as error:
        raise GuestError(str(error)) from None


class Target:
    def __init__(self, layout: Layout) -> None:
        self._kernel = Kernel(layout, _read)

    def kernel(self) -> Kernel:
        """As it stands now."""
        if not gdb.selected_thread():
            raise gdb.GdbError("The run is over.")
        self._kernel.forget()
        return self._kernel

    def selected_process(self) -> Optional[Structure]:
        return self.kernel().process(pid_of(gdb.selected_thread()))

    def process(self, pid: str = "") -> Structure:
        """The one with that pid, or else that of the selected thread. It has memory."""
        process = self.kernel().process(number(pid)) if pid else self.selected_process()
        if not process or not process.d_space:
            raise gdb.GdbError(f"No process with pid {pid} is running; see `vm ps`." if pid else
                               "No program is running here. Stop in one, or see `vm ps`.")
        return process


def number(expression: str) -> int:
    return int(gdb.parse_and_eval(expression))


def ask_relay(request: str) -> str:
    inferior: Any = gdb.selected_inferior()  # Older type stubs do not know `connection`.
    if not inferior.connection:
        raise gdb.GdbError("The run is over.")
    return str(inferior.connection.send_packet(f"qRelay.{request}").decode())


def pid_of(thread: gdb.InferiorThread) -> int:
    return int(ask_relay(f"pid:{thread.ptid[1]:x}"))


def quoted(path: str) -> str:
    """For those of gdb's commands that split their arguments as a shell does."""
    return '"' + path.replace("\\", "\\\\").replace('"', '\\"') + '"'
