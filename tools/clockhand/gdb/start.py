"""Sets gdb up, and connects it through the relay."""
import fcntl
import json
import os
import shlex
from pathlib import Path

import gdb

from ..base.errors import EXIT_BROKEN
from . import layout, names, refusals
from .addresses import Addresses
from .backtrace import TrapNames
from .check import Check
from .command import Subcommand, Vm
from .printers import find_printer
from .programs import Messenger, Programs
from .setup import Outcome, Setup
from .stops import Crashes, StepIntoTraps, Stops
from .structures import Layout
from .tables import Tables
from .target import Target, quoted

SETTINGS = (
    "confirm off", "pagination off", "breakpoint pending on", "print thread-events off",
    "osabi none", "displaced-stepping off", "remotetimeout 60", "auto-load python-scripts off",
    "trust-readonly-sections on",  # so that a program's code can be read before it is loaded
)


def _connect(setup: Setup, folder: Path) -> None:
    place = shlex.quote(setup.root)
    relay = shlex.join([setup.python, "-m", f"{__package__}.relay", str(folder)])
    gdb.execute(f"target remote | cd {place} && exec {relay}", to_string=True)


def _claim(folder: Path) -> str:
    """Makes the machine this gdb's until it disconnects. Returns why not, or ""."""
    try:
        # The script outlives a launcher that is killed, and anyone could make its folder again.
        if folder.stat().st_uid not in (os.getuid(), 0) or Outcome(folder).is_settled():
            raise FileNotFoundError
        lock = open(folder / "gdb.lock", "w")
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return "Another gdb is attached to this machine. Type `detach` there first."
    except FileNotFoundError:
        return "No machine is waiting. Start one first: make qemu-gdb"
    gdb.events.exited.connect(lambda _: lock.close())
    return ""


def _describe_kernel() -> Layout:
    try:
        return layout.describe()
    except gdb.error as error:
        print(f"clockhand: {error} If the kernel has renamed it, do so in "
              "tools/clockhand/gdb/ too.")
        gdb.execute(f"quit {EXIT_BROKEN}")
        raise


def _add_commands(target: Target, programs: Programs) -> None:
    tables, addresses = Tables(target), Addresses(target)
    Vm()
    for name, action in {
        "ps": tables.ps, "pages": tables.pages, "ring": tables.ring, "frames": tables.frames,
        "swap": tables.swap, "translate": addresses.translate, "print": addresses.show,
        "watch": addresses.watch, "break": Stops(target).add, "check": Check(target).run,
        "program": programs.choose, "process": programs.select,
    }.items():
        Subcommand(name, action)
    StepIntoTraps(programs)


def main(folder_name: str) -> None:
    folder = Path(folder_name)
    if hasattr(Programs, "instance"):
        print("This gdb has had its machine. Quit, and attach a new gdb.")
        return
    if "--without-expat" in (gdb.execute("show configuration", to_string=True) or ""):
        print("clockhand: this gdb was built without XML, so it cannot learn the machine's "
              "registers. Put the system's gdb first on PATH.")
        gdb.execute(f"quit {EXIT_BROKEN}")
    if problem := _claim(folder):
        print(problem)
        gdb.execute("quit 1")
    setup = Setup.load(folder)
    for setting in SETTINGS:
        gdb.execute(f"set {setting}")
    gdb.execute(f"directory {quoted(setup.root)}", to_string=True)
    if not (kernel := folder / "kernel.elf").exists():
        names.copy_with_local_variables(Path(setup.kernel), kernel)
    gdb.execute(f"file {quoted(str(kernel))}", to_string=True)
    described = _describe_kernel()
    (folder / "layout.json").write_text(json.dumps(described))
    target = Target(described)
    programs = Programs(setup, target, folder)
    Messenger(programs)
    _add_commands(target, programs)
    TrapNames(target, programs)
    Crashes()
    refusals.install()
    gdb.pretty_printers.append(find_printer)
    place = "where the machine was" if (folder / "booted").exists() else "at kernel entry"
    _connect(setup, folder)
    programs.follow_thread()
    print(f"Stopped {place}. Try `break main` or `vm break fault`, then `continue`; "
          "`help vm` has more.")
