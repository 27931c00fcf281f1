"""Picks the subcommand, and turns every way of ending into an exit status."""
import gc
import importlib
import os
import signal
import sys

from .. import VERSION
from ..base import abi, cleanup
from ..base.errors import EXIT_BROKEN, Failure, UsageError

# Each is a module of this folder, with a main(arguments) that returns the exit status.
COMMANDS = ("demo", "run", "debug", "sim", "translate", "lab", "quiz", "fetch")

HELP = """\
usage: clockhand COMMAND [OPTIONS]

A teaching kernel about virtual memory.

  demo [LESSON]           a ready experiment, with a few lines on what to notice
  run ['COMMAND LINE']    boot, run it and report; with none, an interactive shell
  debug ['COMMAND LINE']  the same, stopped at kernel entry under gdb
  sim 'STRING' | FILE     a reference string or trace through the same policies
  translate ...           address-translation exercises, step by step
  lab [start|grade]       labs for a course: a student's tree, and its score
  quiz [KIND...]          exercises drawn from a seed, with their answers
  fetch PACKAGE...        Debian's i386 programs with their libraries, for run --root

examples:
  clockhand run --frames 64 'thrash 100'
  clockhand sim --policy clock --frames 3 '2 3 2 1 5 2 4 5 3 2 5 2'
  clockhand run --help
"""


def _dispatch(arguments: list[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help", "help"):
        print(HELP, end="")
        return 0
    if arguments[0] == "--version":
        print(f"clockhand {VERSION}")
        return 0
    if arguments[0] not in COMMANDS:
        raise UsageError(f"no command {arguments[0]!r}; there are {', '.join(COMMANDS)}")
    command = importlib.import_module(f".{arguments[0]}", __package__)
    gc.freeze()  # the modules are no garbage, and searching them for it would delay the exit
    status: int = command.main(arguments[1:])
    sys.stdout.flush()
    return status


def _discard_output() -> None:
    """Keeps Python from failing again when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fill_closed_streams() -> None:
    """Or the next file that we open would take a closed one's number, and be used in its place."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            stream = open(os.devnull, mode)
            os.set_inheritable(stream.fileno(), True)
            setattr(sys, name, stream)


def main() -> int:
    _fill_closed_streams()
    cleanup.watch_signals()
    try:
        return _dispatch(sys.argv[1:])
    except Failure as failure:
        print(f"clockhand: {failure}", file=sys.stderr)
        return failure.status
    except abi.Unreadable as error:
        print(f"clockhand: {error}", file=sys.stderr)
        return EXIT_BROKEN
    except BrokenPipeError:
        _discard_output()
        return 128 + signal.SIGPIPE
    except OSError as error:
        _discard_output()
        print(f"clockhand: {error}", file=sys.stderr)
        return EXIT_BROKEN
