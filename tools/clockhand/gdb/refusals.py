"""Refuses at once what gdb offers but cannot work here, and says what does."""
from typing import Any

import gdb

from .paging import KERNEL_BASE
from .target import ask_relay

ALL_ARE_FOLLOWED = ("Every process is debugged already, as a thread, and a breakpoint stops in "
                    "parent and child alike. See `info threads` and `vm process`.")
STARTED = "The machine has started already: use `continue`. To run again, quit and start anew."
EVENTS = {
    "fork": "Use `break process_fork`. " + ALL_ARE_FOLLOWED,
    "vfork": "Use `break process_fork`. " + ALL_ARE_FOLLOWED,
    "exec": "Use `break exec_program`, or `break main`.",
    "syscall": "Break at the kernel's function for the call, as in `break sys_write`.",
}


class _Refused(gdb.Command):
    def __init__(self, name: str, advice: str) -> None:
        self.__doc__ = self._complaint = f"Clockhand has no `{name}`. {advice}"
        super().__init__(name, gdb.COMMAND_RUNNING)

    def invoke(self, argument: str, from_tty: bool) -> None:
        raise gdb.GdbError(self._complaint)


class _FollowForkMode(gdb.Parameter):
    """Every process is debugged, so there is nothing to choose."""

    set_doc = "Set which process is debugged after a fork."
    show_doc = "Show which process is debugged after a fork."

    def __init__(self) -> None:
        super().__init__("follow-fork-mode", gdb.COMMAND_RUNNING, gdb.PARAM_ENUM,
                         ["parent", "child"])

    def get_set_string(self) -> str:
        if self.value == "child":
            self.value = "parent"
            raise gdb.GdbError(f"Clockhand has no `follow-fork-mode child`. {ALL_ARE_FOLLOWED}")
        return ""


def _check_call(event: Any) -> None:
    """A call across the boundary would kill the program or the kernel. Python cannot cancel a
    call, but gdb gives up, with no register changed, if it cannot push the arguments."""
    if type(event).__name__ != "InferiorCallPreEvent":
        return
    is_in_kernel = int(gdb.newest_frame().pc()) >= KERNEL_BASE
    if is_in_kernel != (int(event.address) >= KERNEL_BASE):
        print("That function is a program's, and this thread is stopped in the kernel."
              if is_in_kernel else
              "That function is the kernel's, and this thread is stopped in a program.",
              "The call is refused.")
        ask_relay("refuse")


def install() -> None:
    gdb.events.inferior_call.connect(_check_call)
    _FollowForkMode()
    for event, advice in EVENTS.items():
        _Refused(f"catch {event}", advice)
        _Refused(f"tcatch {event}", advice)
    for name in ("run", "start", "starti"):  # gdb would end the machine first, and then fail
        _Refused(name, STARTED)
