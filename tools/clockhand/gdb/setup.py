"""What the launcher, gdb and the relay tell each other, through files in the run's folder."""
import fcntl
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Optional

from .code import Code

SHELL = "sh"


@dataclass(frozen=True)
class Setup:
    """From the launcher."""

    root: str
    kernel: str
    python: str
    files: dict[str, str]  # the host's file for each path in the guest
    commands: dict[str, str]  # the path in the guest of each file that a bare name leads to
    first_program: str  # or ""

    @staticmethod
    def load(folder: Path) -> "Setup":
        return Setup(**json.loads((folder / "setup.json").read_text()))


class Outcome:
    """From the launcher: the run's exit status.

    The launcher keeps the file locked until the run is over and all its output is passed on. We
    keep it open, so that we can still read it when the launcher has removed the folder.
    """

    def __init__(self, folder: Path) -> None:
        self._file = open(folder / "status")

    def is_settled(self) -> bool:
        try:
            fcntl.flock(self._file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True

    def wait(self) -> Optional[int]:
        """Returns None if the machine was ended from outside."""
        fcntl.flock(self._file, fcntl.LOCK_SH)
        text = self._file.read()
        return int(text) if text else None


@dataclass
class Wishes:
    """From gdb: what the remote protocol has no words for. The relay reads it at each resume."""

    loaded: Code = Code()  # that whose symbols gdb has
    only: str = ""  # the one program that breakpoints are meant for, if the user has said
    breakpoints: list[str] = field(default_factory=list)  # those that may lie in programs
    shell_is_meant: bool = False  # by one of them
    muted: list[int] = field(default_factory=list)  # their addresses in `loaded`, if not meant
    watchers: list[int] = field(default_factory=list)  # pids; none: watchpoints are for all
    step_into_traps: bool = False

    def may_stop_in(self, program: str) -> bool:
        if not self.breakpoints:
            return False
        return program == self.only if self.only else program != SHELL or self.shell_is_meant

    @staticmethod
    def load(folder: Path) -> "Wishes":
        saved = json.loads((folder / "wishes.json").read_text())
        return Wishes(loaded=Code.from_text(saved.pop("loaded")), **saved)

    def save(self, folder: Path) -> None:
        draft = folder / "wishes.draft"
        draft.write_text(json.dumps({**asdict(self), "loaded": self.loaded.as_text()}))
        draft.replace(folder / "wishes.json")
