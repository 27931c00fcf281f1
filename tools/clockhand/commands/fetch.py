"""`clockhand fetch`: downloads Debian's i386 packages, for --root."""
import re
import subprocess

from ..base import cleanup, tree
from ..base.errors import EXIT_BROKEN, EXIT_USAGE, UsageError
from . import arguments

LONGEST_NAMES = 200  # Together they name the folder.

DESCRIPTION = """\
Downloads Debian's i386 packages with all that they depend on, unpacks them into one folder under
~/.cache/clockhand, and prints that folder for --root. It downloads once, and installs nothing."""

EXAMPLES = """\
  clockhand run --root "$(clockhand fetch lua5.4)" 'lua5.4 -e "print(2^10)"'
  clockhand fetch bash coreutils sqlite3
"""


def parser() -> arguments.Parser:
    made = arguments.Parser("fetch", "PACKAGE...", DESCRIPTION, EXAMPLES)
    made.add_argument("packages", nargs="+", metavar="PACKAGE", help="Debian's name for it")
    return made


def main(words: list[str]) -> int:
    packages = sorted(set(parser().parse_args(words).packages))
    for name in packages:
        if not re.fullmatch(r"[a-z0-9][a-z0-9+.-]+", name):
            raise UsageError(f"{name!r} is not the name of a Debian package, such as lua5.4")
    if len(" ".join(packages)) > LONGEST_NAMES:
        raise UsageError(f"the names may have {LONGEST_NAMES} characters in all; fetch the "
                         "packages in parts, and give each part its own --root")
    status = cleanup.status_of([str(tree.ROOT / "tools/fetch-i386-package"), "--root", *packages],
                               stdin=subprocess.DEVNULL)
    return status if status in (0, EXIT_USAGE) else EXIT_BROKEN
