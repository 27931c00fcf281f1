"""Output files that appear whole or not at all."""
import contextlib
import os
from pathlib import Path
from typing import Iterator

from . import cleanup
from .errors import Failure, UsageError


def check_writable(option: str, path: Path) -> None:
    """Refuses, before any work is done, a PATH that could not be written afterwards."""
    folder = path.resolve().parent
    if path.is_dir():
        raise UsageError(f"{option} {path}: that is a folder; name a file")
    if not folder.is_dir():
        raise UsageError(f"{option} {path}: there is no folder {folder}")
    if not os.access(path if _is_special(path) else folder, os.W_OK):
        raise UsageError(f"{option} {path}: no permission to write there")


def _is_special(path: Path) -> bool:
    return path.exists() and not path.is_file()


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a path to write to, which takes PATH's place only if the block ends well."""
    try:
        if _is_special(path):  # such as /dev/stdout, which must not be replaced
            yield path
            return
        target = path.resolve()
        with cleanup.folder(target.parent) as folder:
            draft = folder / path.name
            yield draft
            draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise Failure(f"cannot write {path}: {error.strerror}") from None
