"""A file that is written while the run goes on, and takes its place when that is over."""
import contextlib
import gzip
from pathlib import Path
from typing import Iterator

from ..base import files
from ..base.errors import Failure


class Output:
    """Text gathers in `pieces` until it is flushed. A name that ends in .gz asks for gzip."""

    def __init__(self, path: Path, draft: Path) -> None:
        self.pieces: list[str] = []
        self._path = path
        self._file = gzip.open(draft, "wb", 1) if path.suffix == ".gz" else open(draft, "wb")

    def flush(self) -> None:
        try:
            self._file.write("".join(self.pieces).encode(errors="replace"))
            self._file.flush()  # A full disk must show before any other file takes its place.
        except BrokenPipeError:
            raise
        except OSError as error:
            raise Failure(f"cannot write {self._path}: {error.strerror}") from None
        self.pieces.clear()

    @staticmethod
    @contextlib.contextmanager
    def replacing(path: Path) -> Iterator["Output"]:
        with files.replacing(path) as draft:
            output = Output(path, draft)
            with output._file:
                yield output
                output.flush()
