"""The installed tree: a copy of the checkout's layout, which finds its own files wherever it is."""
import compileall
import os
import py_compile
import shutil
import tempfile
from pathlib import Path
from typing import Sequence

from tools.clockhand.base import tree
from tools.clockhand.base.errors import Failure
from tools.clockhand.commands.main import COMMANDS
from tools.clockhand.labs import source
from tools.package import completion, help_text, manual

HOME = Path("lib/clockhand")
PROGRAM = Path("bin/clockhand")
MANUAL = Path("share/man/man1/clockhand.1")
COMPLETION = Path("share/bash-completion/completions/clockhand")

# With no Makefile among them, the launcher builds nothing.
SOURCES = ("clockhand", "LICENSE", "README.md", "linker.ld", "arch", "boot", "docs", "kernel",
           "labs", "lib", "mm", "user", "tools/bench/vmbench.c", "tools/fetch-i386-package",
           "tools/__init__.py", "tools/clockhand")
MARKER = "installed"  # only a folder with this file is ever removed


def _source_files() -> list[Path]:
    paths = (path.relative_to(tree.ROOT) for name in SOURCES
             for path in [tree.ROOT / name, *(tree.ROOT / name).rglob("*")] if path.is_file())
    return [path for path in paths if path.suffix != ".mk"
            and not any(part.startswith((".", "__pycache__")) for part in path.parts)]


def _fill(home: Path, products: Sequence[Path]) -> None:
    for path in [*_source_files(), *products]:
        (home / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(tree.ROOT / path, home / path)
        (home / path).chmod(0o755 if (tree.ROOT / path).stat().st_mode & 0o100 else 0o644)
    (home / source.SNAPSHOT).write_bytes(source.packed(source.whole()))
    (home / MARKER).write_text("`make uninstall` or the next `make install` removes this folder.\n")
    # By hash, since moving or packing the tree may change its dates.
    compileall.compile_dir(home / "tools", ddir="tools", quiet=1,
                           invalidation_mode=py_compile.PycInvalidationMode.CHECKED_HASH)


def _describe(home: Path) -> dict[Path, str]:
    commands = {name: help_text.ask(home / "clockhand", name) for name in COMMANDS}
    return {MANUAL: manual.write(help_text.ask(home / "clockhand"), commands),
            COMPLETION: completion.write(commands)}


def _check_is_ours(prefix: Path) -> None:
    if os.path.lexists(prefix / HOME) and not (prefix / HOME / MARKER).exists():
        raise Failure(f"{prefix / HOME} was not made by `make install`, so it is left alone; "
                      "move it, or choose another PREFIX")


def uninstall(prefix: Path) -> None:
    _check_is_ours(prefix)
    if not (prefix / HOME).exists():
        raise Failure(f"Clockhand is not installed in {prefix}; give the PREFIX that it was given")
    shutil.rmtree(prefix / HOME)
    for path in (PROGRAM, MANUAL, COMPLETION):
        (prefix / path).unlink(missing_ok=True)


def install(prefix: Path, products: Sequence[Path]) -> None:
    """An earlier installation goes only once the new one is whole."""
    _check_is_ours(prefix)
    for path in (HOME, PROGRAM, MANUAL, COMPLETION):
        (prefix / path).parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="clockhand-", dir=(prefix / HOME).parent) as folder:
        home = Path(folder, "new")
        _fill(home, products)
        texts = _describe(home)
        if (prefix / HOME).exists():
            uninstall(prefix)
        home.rename(prefix / HOME)
    for path, text in texts.items():
        (prefix / path).write_text(text)
    (prefix / PROGRAM).unlink(missing_ok=True)
    (prefix / PROGRAM).symlink_to(".." / HOME / "clockhand")
