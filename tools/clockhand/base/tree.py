"""Where Clockhand's files are, and keeping the built ones fresh."""
import fcntl
import os
import shutil
import subprocess
import sys
from pathlib import Path

from .. import ROOT as ROOT
from . import cleanup, host
from .errors import Failure

BUILD = ROOT / "build"
KERNEL = BUILD / "kernel.elf"
PROGRAMS = BUILD / "programs.cpio"
SIMULATOR = BUILD / "clockhand-sim"


def _why_it_failed() -> str:
    for tool in ("gcc", "ld", "nasm", "cpio", *([] if host.is_x86() else ["i686-linux-gnu-gcc"])):
        if not shutil.which(tool):
            return f"the build failed, and {tool} is missing: `make demo` installs it"
    return "the build failed; the first error above says where"


def rebuild(*products: Path) -> None:
    """Brings PRODUCTS up to date, in a checkout. An installed tree has no Makefile."""
    if not (ROOT / "Makefile").exists():
        return
    # `make test` has just built these. Asking again for each of its runs would take minutes.
    if os.environ.get("CLOCKHAND_BUILT") == str(ROOT) and set(products) <= {SIMULATOR}:
        return
    make = ["make", "-s", "-C", str(ROOT), *(str(path.relative_to(ROOT)) for path in products)]
    # An outer make's job server is not ours to use, and the last build's compiler stays.
    unwanted = ["MAKEFLAGS", "MFLAGS", "MAKELEVEL", *["CC"] * (BUILD / "compiler").exists()]
    environment = {name: value for name, value in os.environ.items() if name not in unwanted}
    with open(ROOT / "Makefile") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # several commands may start at once
        try:
            status = cleanup.status_of([*make, f"-j{os.cpu_count() or 1}"], env=environment,
                                       stdin=subprocess.DEVNULL, stdout=sys.stderr)
        except FileNotFoundError:
            raise Failure("make is not installed: install the package make") from None
    if status != 0:
        raise Failure(_why_it_failed())
