"""How the command fails."""
import shutil

from . import abi

_STATUSES = abi.read("lib/abi/statuses.h").members("exit_status")
EXIT_USAGE = _STATUSES["EXIT_REFUSED"]
EXIT_TIMEOUT = _STATUSES["EXIT_TIMEOUT"]
EXIT_BROKEN = _STATUSES["EXIT_BROKEN"]
EXIT_NOT_FOUND = _STATUSES["EXIT_NOT_FOUND"]


class Failure(Exception):
    """Ends the command with a message that names the cause, and no traceback."""

    status = EXIT_BROKEN


class UsageError(Failure):
    """A wrong option or input file: nothing was run."""

    status = EXIT_USAGE


def need_program(name: str, package: str) -> str:
    """The path of the host's program NAME, or a Failure that names the PACKAGE to install."""
    found = shutil.which(name)
    if not found:
        raise Failure(f"{name} is not installed: install the package {package}")
    return found
