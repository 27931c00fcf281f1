"""The code that a process runs: its program, and the libraries that it has mapped so far."""
import json
from typing import NamedTuple, Optional


class Library(NamedTuple):
    """A region of I-space that was mapped from a file while the program ran. The loader is one."""

    name: str  # the file's path in the guest
    origin: int  # where the file's first byte would lie
    start: int
    end: int


class Code(NamedTuple):
    program: str = ""  # the file's path in the guest
    libraries: tuple[Library, ...] = ()

    def library_at(self, address: int) -> Optional[Library]:
        return next((each for each in self.libraries if each.start <= address < each.end), None)

    def as_text(self) -> str:
        return json.dumps(self)

    @staticmethod
    def from_text(text: str) -> "Code":
        program, libraries = json.loads(text)
        return Code(program, tuple(Library(*each) for each in libraries))
