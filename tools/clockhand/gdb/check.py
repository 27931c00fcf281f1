"""vm check: has the kernel run the rules of mm/check.c, and words what it found."""
import gdb

from .command import expect_nothing
from .paging import KERNEL_BASE, as_offset
from .structures import Structure
from .target import Target, ask_relay

MID_CHANGE = ("The kernel is stopped in mid-work, and the rules need hold only when a process "
              "sleeps or leaves it.")


class Check:
    def __init__(self, target: Target) -> None:
        self._target = target

    def run(self, argument: str) -> None:
        """Verify the memory manager's invariants, as --check does.
        Usage: vm check
        A violation is an error that names the rule, the process and the page. The rules hold in
        programs, and at each `vm break`; half-way through a kernel function they may not."""
        expect_nothing("check", argument)
        kernel = self._target.kernel()
        if not any(kernel.processes()):
            raise gdb.GdbError("The memory manager has not started yet; `continue` first.")
        rule, space, page = (int(word, 16) for word in ask_relay("check").split(","))
        if not rule:
            print("All rules hold.")
            return
        place = f"frame or slot {page}"
        if space:
            users = kernel.users_of(Structure(kernel, "space", space))
            place = f"{', '.join(map(kernel.title, users)) or 'no process'}, page {as_offset(page)}"
        note = "\n" + MID_CHANGE if int(gdb.newest_frame().pc()) >= KERNEL_BASE else ""
        raise gdb.GdbError(f"Broken rule: {kernel.string(rule)}; {place}.{note}")
