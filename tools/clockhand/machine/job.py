"""What is to be run, and what came of it.

A plain run does without dataclasses, whose import would be a twentieth of a short one.
"""
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

from ..base import tree
from .guest_files import GuestFiles
from .settings import Settings

Record = dict[str, int | float | str]


class Job(NamedTuple):
    settings: Settings
    command: Optional[str]  # None: the shell reads its commands from standard input
    guest: GuestFiles = GuestFiles()
    timeout: Optional[float] = 120
    qemu_arguments: Sequence[str] = ()
    terminal: bool = False  # someone types at the guest's console
    kernel: Path = tree.KERNEL

    @property
    def waits_for_a_debugger(self) -> bool:
        return "-S" in self.qemu_arguments


class Result:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.status = 0
        self.problem = ""  # why the run did not end by itself
        self.output = bytearray()  # if it was kept
        self.messages: list[str] = []  # the kernel's lines
        self.totals: Record = {}  # empty unless the run ended by itself
        self.processes: list[Record] = []
        self.checks = 0  # how many times --check found that all rules held, up to the end

    def total(self, key: str) -> float:
        return float(self.totals[key])

    @property
    def cpu_percent(self) -> float:
        """The share of the guest's time in which programs ran."""
        return 100 * self.total("user_ms") / self.total("elapsed_ms")

    @property
    def processes_by_pid(self) -> list[Record]:
        return sorted(self.processes, key=lambda process: int(process["pid"]))

    def label(self, keys: Sequence[str]) -> str:
        """Tells it from other runs, by the settings in which they differ."""
        return ", ".join(f"{key.replace('_', ' ')} {self.job.settings[key]}" for key in keys)

    def as_json(self) -> dict[str, object]:
        return {"options": self.job.settings, "status": self.status,
                **({"error": self.problem} if self.problem else {}),
                "output": self.output.decode(errors="replace"), **self.totals,
                **({"checks_passed": self.checks} if self.checks else {}),
                "processes": self.processes_by_pid}
