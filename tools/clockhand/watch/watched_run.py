"""Runs a job with watchers on its events."""
import argparse
import contextlib
import sys
from typing import Callable

from ..base.errors import Failure
from ..machine import session
from ..machine.job import Job, Result
from .episodes import Episodes
from .explain import Explainer
from .mirror import Mirror
from .names import Names
from .output import Output
from .ranges import EVERY_FAULT
from .record import Recorder
from .run_report import RunReport
from .story import Story
from .trace import Tracer


class Watchers:
    """Their files take their places when FILES is closed."""

    def __init__(self, job: Job, console: session.Console, given: argparse.Namespace,
                 files: contextlib.ExitStack) -> None:
        mirror = Mirror(has_one_ring=job.settings["alloc"] == "global")
        episodes = self._episodes = Episodes(mirror, Names(job))
        story = Story(episodes, job)
        self._flushes: list[Callable[[], None]] = []
        self._finishes: list[Callable[[Result], None]] = []

        def output(key: str) -> Output:
            opened = files.enter_context(Output.replacing(getattr(given, key)))
            self._flushes.append(opened.flush)
            return opened

        if given.explain or given.explain_pid or given.explain_faults:
            explainer = Explainer(episodes, story, sys.stderr.buffer, given.explain_pid,
                                  given.explain_faults or EVERY_FAULT)
            self._flushes.append(explainer.flush)
            self._finishes.append(lambda _: explainer.finish())
        if given.trace:
            self._finishes.append(Tracer(episodes, job, output("trace")).finish)
        if given.record:
            self._finishes.append(Recorder(episodes, job, output("record")).finish)
        if given.report:
            self._finishes.append(RunReport(episodes, story, console, output("report"),
                                            given.report_faults or EVERY_FAULT).finish)

    def feed(self, data: bytes) -> None:
        self._episodes.mirror.feed(data)
        self._flush()

    def _flush(self) -> None:
        for flush in self._flushes:
            flush()

    def finish(self, result: Result) -> None:
        self._episodes.finish()
        for finish in self._finishes:
            finish(result)
        self._flush()


def run(job: Job, console: session.Console, given: argparse.Namespace) -> Result:
    with contextlib.ExitStack() as files:
        watchers = Watchers(job, console, given, files)
        console.on_events = watchers.feed
        try:
            result = session.run(job, console)
        except BrokenPipeError:
            raise
        except OSError as error:  # which would otherwise be blamed on one of the files
            raise Failure(str(error)) from None
        watchers.finish(result)
    return result
