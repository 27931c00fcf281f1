"""The command line that `run` and `debug` share, turned into jobs."""
import argparse
import contextlib
import os
import shlex
from pathlib import Path
from typing import Iterator, NoReturn, Optional

from ..base import cleanup, tree
from ..base.errors import UsageError
from ..base.values import Value, decimal
from ..machine import archive, settings
from ..machine.job import Job

DEFAULT_TIMEOUT = 120
LONGEST_TIMEOUT = 1_000_000


class Parser(argparse.ArgumentParser):
    def __init__(self, name: str, usage: str, description: str, examples: str) -> None:
        super().__init__(f"clockhand {name}", f"clockhand {name} {usage}", description,
                         "examples:\n" + examples, allow_abbrev=False,
                         formatter_class=argparse.RawDescriptionHelpFormatter)

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see {self.prog} --help")


def add_job_options(parser: Parser) -> None:
    parser.add_argument("command", nargs="*", metavar="'COMMAND LINE'",
                        help="for the guest's shell: words, quotes, `a; b`, `a & b`, `a | b` "
                        "and `> FILE`")
    parser.add_argument("--add", action="append", default=[], type=Path, metavar="FILE",
                        help="a program or data file of yours; x.c is compiled to x, and a "
                        "dynamically linked program brings its libraries. Repeatable")
    parser.add_argument("--root", action="append", default=[], type=Path, metavar="DIR",
                        help="the files and links under DIR, with their paths, such as a package "
                        "from `clockhand fetch`. Repeatable")
    parser.add_argument("--timeout", metavar="S", help="wall-clock limit for a run "
                        f"(default: {DEFAULT_TIMEOUT}; none for a shell or gdb)")
    parser.add_argument("--qemu", action="append", default=[], metavar="'ARGS'",
                        help="further arguments for QEMU")
    for key, text in settings.SWITCHES.items():
        parser.add_argument(settings.flag_of(key), action="store_true", help=text)
    for title, options in settings.GROUPS.items():
        group = parser.add_argument_group(title)
        for option in options:
            default = "" if option.default is None else f" (default: {option.default})"
            group.add_argument(option.flag, metavar=option.metavar, help=option.help + default)


def parse(parser: Parser, arguments: list[str]) -> argparse.Namespace:
    """argparse would take the -d of --qemu '-d int' for an option, so such values are joined on."""
    joined: list[str] = []
    for word in arguments:
        if joined and joined[-1] == "--qemu":
            joined[-1] += "=" + word
        else:
            joined.append(word)
    given = parser.parse_intermixed_args(joined)
    given.order = {word[2:].split("=")[0].replace("-", "_"): place
                   for place, word in enumerate(joined) if word.startswith("--")}
    return given


def _command_line(words: list[str]) -> Optional[str]:
    """One word is a whole line. Several, as in `run thrash 300`, are one command's."""
    if not words:
        return None
    line = words[0] if len(words) == 1 else shlex.join(words)
    if len(os.fsencode(line)) > archive.LONGEST_COMMAND:
        raise UsageError(f"a command line may have at most {archive.LONGEST_COMMAND:,} bytes")
    return line


def _timeout(text: Optional[str], default: Optional[float]) -> Optional[float]:
    try:
        return default if text is None else float(decimal(0.001, LONGEST_TIMEOUT)(text) or 0)
    except ValueError as error:
        raise UsageError(f"--timeout {text}: {error}") from None


def _qemu_arguments(texts: list[str]) -> list[str]:
    try:
        return [word for text in texts for word in shlex.split(text)]
    except ValueError as error:
        raise UsageError(f"--qemu: {str(error).lower()}") from None


def given_lists(given: argparse.Namespace) -> dict[str, list[Value]]:
    """The values of each setting that was named."""
    lists: dict[str, list[Value]] = {key: [True] for key in settings.SWITCHES
                                     if getattr(given, key)}
    for key, option in settings.OPTIONS.items():
        if getattr(given, key) is not None:
            lists[key] = settings.read_list(option, getattr(given, key))
    # In a comparison, the list that was named last changes fastest.
    order: dict[str, int] = given.order
    return {key: lists[key] for key in sorted(lists, key=lambda key: order.get(key, 0))}


@contextlib.contextmanager
def jobs_for(given: argparse.Namespace, debugging: bool = False) -> Iterator[list[Job]]:
    """A job for each combination of settings. Their files last as long as the block."""
    tree.rebuild()
    command, lists = _command_line(given.command), given_lists(given)
    terminal = command is None and os.isatty(0) and not debugging
    if terminal:
        lists.setdefault("icount", ["off"])
    combinations = settings.combinations(lists)
    if command is None and (len(combinations) > 1 or combinations[0]["copies"] != 1):
        raise UsageError("lists and --copies need a command line, such as 'thrash 100'")
    timeout = _timeout(given.timeout, None if terminal or debugging else DEFAULT_TIMEOUT)
    qemu_arguments = _qemu_arguments(given.qemu)
    with cleanup.folder() as folder:
        guest = archive.gather(given.root, given.add, folder)
        yield [Job(each, command, guest, timeout, qemu_arguments, terminal)
               for each in combinations]
