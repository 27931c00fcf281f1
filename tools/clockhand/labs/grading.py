"""Scores submissions: puts their files into a fresh starter, builds it, and runs the checks."""
import contextlib
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Iterator, NamedTuple

from ..base import cleanup, tree
from ..base.errors import Failure, need_program
from . import building, checking, source, submission
from .checking import Mark
from .definition import Lab

SECONDS_FOR_A_CHECK = 10
LEAST_CHECKS_AT_ONCE = 3  # so that a kernel that always hangs has its score within a minute


class Grade(NamedTuple):
    marks: list[Mark]
    notes: list[str]  # about the submission as a whole

    @property
    def score(self) -> int:
        return sum(mark.score for mark in self.marks)

    @property
    def max_score(self) -> int:
        return sum(mark.max_score for mark in self.marks)

    def as_json(self) -> dict[str, object]:
        return {"score": self.score, "output": "\n".join(self.notes),
                "tests": [mark._asdict() for mark in self.marks]}


class Grader:
    def __init__(self, lab: Lab, resources: contextlib.ExitStack, seconds: float) -> None:
        need_program("make", "make")
        need_program("qemu-system-i386", "qemu-system-x86")
        self._lab, self._resources, self._seconds = lab, resources, seconds
        self._starter = source.starter(lab)
        self._donor = tree.ROOT

    def build_the_starter(self) -> None:
        """This shows that the host can build at all, and later builds start from the result."""
        if self._donor != tree.ROOT:
            return
        folder = self._resources.enter_context(cleanup.folder())
        built = building.build(self._starter, folder, tree.ROOT)
        if built.status != 0:
            raise Failure("\n".join(["even the starter does not build here, so there is no score; "
                                     "building needs gcc, nasm and cpio",
                                     *checking.quoted(built.problem or built.errors)]))
        self._donor = folder

    def _nothing(self, reason: str, notes: list[str]) -> Grade:
        return Grade([Mark(check.name, 0, check.points, reason) for check in self._lab.checks],
                     notes)

    def grade(self, handed_in: Path) -> Grade:
        files, notes = submission.take(self._lab, handed_in)
        if not files:
            return self._nothing("None of the lab's files was handed in.", notes)
        with cleanup.folder() as folder:
            built = building.build({**self._starter, **files}, folder, self._donor)
            if built.status != 0:
                self.build_the_starter()
                lines = built.errors.splitlines()
                errors = [line for line in lines if "error" in line or "undefined" in line]
                reason = [f"It does not build{built.problem and ': make ' + built.problem}.",
                          *checking.quoted("\n".join(errors or lines)), "To see it: make"]
                return self._nothing("\n".join(reason), notes)
            (folder / "Makefile").unlink()  # The launcher then does not run make for each check.
            with ThreadPoolExecutor(max(LEAST_CHECKS_AT_ONCE, os.cpu_count() or 1)) as pool:
                return Grade(list(pool.map(lambda check: checking.carry_out(
                    check, folder, self._seconds), self._lab.checks)), notes)


@contextlib.contextmanager
def grader(lab: Lab, seconds: float = SECONDS_FOR_A_CHECK) -> Iterator[Grader]:
    with contextlib.ExitStack() as resources:
        yield Grader(lab, resources, seconds)
