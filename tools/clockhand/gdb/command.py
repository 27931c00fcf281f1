"""How a function becomes a subcommand of `vm`."""
import inspect
from typing import Callable, Sequence

import gdb

from ..show.summary import table
from .structures import GuestError


class Vm(gdb.Command):
    """Show and follow paging.
Each process is a thread: try `info threads`. docs/gdb.md has a tutorial."""

    def __init__(self) -> None:
        super().__init__("vm", gdb.COMMAND_USER, gdb.COMPLETE_NONE, True)

    def invoke(self, argument: str, from_tty: bool) -> None:
        if argument:
            raise gdb.GdbError(f"There is no `vm {argument.split()[0]}`; see `help vm`.")
        gdb.execute("help vm")


class Subcommand(gdb.Command):
    """ACTION gets the rest of the line. Its docstring is the help."""

    def __init__(self, name: str, action: Callable[[str], None]) -> None:
        self.__doc__ = inspect.getdoc(action)
        self._action = action
        super().__init__(f"vm {name}", gdb.COMMAND_USER, gdb.COMPLETE_EXPRESSION)

    def invoke(self, argument: str, from_tty: bool) -> None:
        self.dont_repeat()
        try:
            self._action(argument.strip())
        except (gdb.error, GuestError) as error:
            raise gdb.GdbError(str(error)) from None


def print_table(heads: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    print("\n".join(table(heads, rows)))


def expect_nothing(name: str, argument: str) -> None:
    if argument:
        raise gdb.GdbError(f"`vm {name}` takes no argument.")
