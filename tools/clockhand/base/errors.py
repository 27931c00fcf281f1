"""How the command fails."""
import shutil

EXIT_USAGE = 2
EXIT_TIMEOUT = 124
EXIT_BROKEN = 125
EXIT_NOT_FOUND = 127  # from the guest's shell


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
