"""One run, from boot to result: passes on what the guest says, and answers what it asks."""
import contextlib
import os
import select
import signal
import socket
import sys
from typing import BinaryIO, Callable, Optional

from ..base import cleanup
from ..base.errors import EXIT_BROKEN, EXIT_TIMEOUT
from ..base.values import MIB
from . import backtrace, emulator, messages
from .job import Job, Result
from .machine import Machine
from .messages import WORD, Kind
from .standard_input import STDIN, StandardInput

QUIT_KEY = b"\x1d"  # Ctrl-]
MOST_KEPT_OUTPUT = 256 * MIB
MOST_KEPT_MESSAGES = 10_000


class Console:
    """Where a run's streams go. The default is a silent run, with its output kept."""

    def __init__(self, output: Optional[BinaryIO] = None, errors: Optional[BinaryIO] = None,
                 input: Optional[StandardInput] = None,
                 on_events: Optional[Callable[[bytes], None]] = None) -> None:
        self.output = output  # None: kept in the result
        self.errors = errors  # None: dropped, but for the kernel's lines in the result
        self.input = input  # None: empty
        self.on_events = on_events  # gets the kernel's events, in any pieces

    @staticmethod
    def of_the_user(keep_output: bool = False) -> "Console":
        return Console(None if keep_output else sys.stdout.buffer, sys.stderr.buffer,
                       StandardInput(keep=False))


def _write(stream: Optional[BinaryIO], data: bytes) -> None:
    if stream:
        stream.write(data)
        stream.flush()


def _receive(line: socket.socket, flags: int = 0) -> bytes:
    try:
        return line.recv(MIB, flags)
    except (BlockingIOError, ConnectionError):
        return b""


class _Session:
    def __init__(self, job: Job, console: Console, machine: Machine) -> None:
        self.result = Result(job)
        self._console = console
        self._machine = machine
        self._ended = False
        self._blocks_read = 0

    def _stop(self, status: int, problem: str) -> None:
        self.result.status, self.result.problem, self._ended = status, problem, True
        self._machine.kill()

    def _take_output(self, data: bytes) -> None:
        if self._console.output:
            _write(self._console.output, data)
        elif len(self.result.output) < MOST_KEPT_OUTPUT:
            self.result.output += data
        else:
            self._stop(EXIT_BROKEN, f"more than {MOST_KEPT_OUTPUT // MIB} MiB of output cannot "
                                    "be kept; run it alone, without --json")

    def _log(self, line: str) -> None:
        if len(self.result.messages) < MOST_KEPT_MESSAGES:
            self.result.messages.append(line)
        _write(self._console.errors, line.encode() + b"\n")

    def _log_with_sources(self, line: str) -> None:
        for each in backtrace.with_sources(self.result.job.kernel, line):
            self._log(each)

    def _send_input(self, size: int) -> None:
        source = self._console.input
        block = source.block(self._blocks_read, size, self._machine) if source else b""
        self._blocks_read += 1
        assert self._machine.messages
        with contextlib.suppress(ConnectionError):
            self._machine.messages.sendall(WORD.pack(len(block)) + block)

    def _take(self, kind: Kind, payload: bytes) -> None:
        if kind is Kind.OUTPUT:
            self._take_output(payload)
        elif kind is Kind.ERRORS:
            _write(self._console.errors, payload)
        elif kind is Kind.LOG:
            self._log_with_sources(payload.decode(errors="replace").rstrip("\n"))
        elif kind is Kind.PROCESS:
            self.result.processes += filter(None, [messages.read_process(payload)])
        elif kind is Kind.SYSTEM:
            self.result.totals = messages.read_totals(payload)
        elif kind is Kind.UNKNOWN_CALL:
            self._log(messages.describe_unknown_call(payload))
        elif kind is Kind.CHECKS:
            (self.result.checks,) = WORD.unpack(payload)
        elif kind is Kind.INPUT_WANTED:
            self._send_input(*WORD.unpack(payload))
        else:
            (self.result.status,), self._ended = WORD.unpack(payload), True
            if not self.result.totals:
                self.result.problem = ("the kernel panicked" if self.result.status == EXIT_BROKEN
                                       else "the kernel refused to start")

    def _pass_events(self) -> None:
        """Takes a line's worth, so that messages get their turn."""
        events, on_events = self._machine.events, self._console.on_events
        if events and on_events and (data := _receive(events, socket.MSG_DONTWAIT)):
            with self._machine.time_limit.excused():
                on_events(data)

    def _pass_keys(self, line: socket.socket) -> None:
        keys = os.read(STDIN, 4096)
        if not keys or QUIT_KEY in keys:
            self._stop(128 + signal.SIGINT, "ended from the keyboard")
            return
        with contextlib.suppress(ConnectionError, BlockingIOError):
            line.send(keys, socket.MSG_DONTWAIT)

    def _explain_death(self) -> None:
        if self._machine.timed_out:
            place = self._machine.whereabouts
            for line in backtrace.describe(place) if place else []:
                self._log_with_sources(line)
            self._stop(EXIT_TIMEOUT, f"still running after --timeout {self.result.job.timeout:g} s")
            return
        self._machine.wait_for_exit()
        words = self._machine.last_words() or "the machine was reset, or the emulator was killed"
        self._stop(EXIT_BROKEN, f"the emulator ended before the kernel did: {words}")

    def follow(self) -> None:
        machine, splitter = self._machine, messages.Splitter()
        assert machine.messages
        sources = [line.fileno() for line in (machine.messages, machine.events) if line]
        while not self._ended:
            ready, _, _ = select.select(sources + [STDIN] * bool(machine.keys), [], [])
            if machine.keys and STDIN in ready:
                self._pass_keys(machine.keys)
            self._pass_events()
            if machine.messages.fileno() in ready and not self._ended:
                data = _receive(machine.messages)
                if not data:
                    self._explain_death()
                for kind, payload in splitter.feed(data):
                    self._take(kind, payload)
        while machine.events and select.select([machine.events], [], [], 0)[0]:
            if not machine.events.recv(1, socket.MSG_PEEK):
                break
            self._pass_events()
        if self.result.job.qemu_arguments:
            machine.wait_for_exit()


def run(job: Job, console: Optional[Console] = None) -> Result:
    console = console or Console()
    with cleanup.folder() as folder, Machine(folder) as machine:
        emulator.boot(machine, job, watched=console.on_events is not None)
        session = _Session(job, console, machine)
        session.follow()
        return session.result
