"""How the command fails."""

EXIT_USAGE = 2
EXIT_TIMEOUT = 124
EXIT_BROKEN = 125


class Failure(Exception):
    """Ends the command with a message that names the cause, and no traceback."""

    status = EXIT_BROKEN


class UsageError(Failure):
    """A wrong option or input file: nothing was run."""

    status = EXIT_USAGE
