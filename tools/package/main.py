"""Does the work of `make install`, `make uninstall` and `make deb`."""
import os
import sys
from pathlib import Path

from tools.clockhand.base.errors import Failure
from tools.package import debian, install


def _prefix() -> Path:
    """Not every shell expands the ~ in PREFIX=~/.local."""
    folders = (os.environ[f"INSTALL_{name}"] for name in ("DESTDIR", "PREFIX"))
    return Path("/".join(os.path.expanduser(each) for each in folders if each) or "/").absolute()


def _carry_out(action: str, products: list[Path]) -> str:
    if action == "deb":
        return f"Made {debian.build(products)}."
    if action == "uninstall":
        install.uninstall(_prefix())
        return f"Removed Clockhand from {_prefix()}."
    install.install(_prefix(), products)
    return f"Installed {_prefix() / install.PROGRAM}."


def main(action: str, *products: str) -> None:
    os.umask(0o022)  # everyone may read what is installed
    try:
        print(_carry_out(action, [Path(each) for each in products]))
    except PermissionError as error:
        sys.exit(f"{error.filename}: no permission; use sudo, or PREFIX=~/.local")
    except (Failure, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main(*sys.argv[1:])
