"""`clockhand debug`: a run, stopped at kernel entry under gdb. The folder gdb/ does the rest."""
import argparse
import contextlib
import fcntl
import json
import os
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import termios
import threading
from pathlib import Path
from typing import Any, Iterator, Optional, TextIO

from .. import watch
from ..base import cleanup, elf_layout, host, tree
from ..base.errors import EXIT_BROKEN, EXIT_TIMEOUT, UsageError, need_program
from ..machine import session
from ..machine.job import Job, Result
from ..machine.machine import Machine, escaped, tether
from ..machine.standard_input import STDIN, keys_passed_through
from ..show import summary
from . import arguments

DEBUG_KERNEL = tree.BUILD / "debug" / "kernel.elf"
ATTACH_SCRIPT = tree.BUILD / "gdb" / "attach.gdb"
LONGEST_TEMPORARY_FOLDER = 60  # a socket's whole path may have about 100 bytes
QUIT_BY_GDB = "Terminated via GDBstub"  # QEMU's last words
NO_MACHINE = r"""echo No machine is waiting. Start one first: make qemu-gdb\n
quit 1
"""

DESCRIPTION = """\
Boots the kernel as `run` does, and stops at its entry under gdb. What follows -- goes to gdb.
There, `help vm` lists the commands that show paging. See docs/gdb.md."""

EXAMPLES = """\
  clockhand debug 'thrash 300'                   then: vm break evict, continue, backtrace
  clockhand debug --add mine.c mine              then: break main, continue
  clockhand debug                                the shell here, and gdb in another terminal
  clockhand debug --wait 'thrash 300'            for an editor, or a gdb in another terminal
  clockhand debug 'thrash 300' -- -batch -ex 'vm break evict' -ex continue -ex 'vm ring'
"""


def parser() -> arguments.Parser:
    made = arguments.Parser("debug", "[OPTIONS] ['COMMAND LINE'] [-- GDB_ARGS]", DESCRIPTION,
                            EXAMPLES)
    arguments.add_job_options(made)
    watch.add_options(made)
    made.add_argument("--wait", action="store_true",
                      help="start no gdb: wait for one to attach, and print how")
    made.add_argument("--optimized", action="store_true",
                      help="debug the kernel that `run` boots: its timing, but fewer variables")
    return made


def _kernel(optimized: bool) -> Path:
    if optimized:
        return tree.KERNEL
    tree.rebuild(DEBUG_KERNEL)
    return DEBUG_KERNEL


def _first_program(job: Job, commands: dict[str, str]) -> str:
    """The one whose symbols gdb starts with: named on the command line, and the user's if any."""
    paths = map(job.guest.resolve, re.split(r"""[\s;&|<>'"]+""", job.command or ""))
    named = [path for path in paths if path in job.guest.files or path in commands]
    own = (path for path in named
           if path in job.guest.files and elf_layout.read(job.guest.files[path]))
    return next(own, named[0] if named else "")


def _write_start_file(job: Job, folder: Path) -> Path:
    """A gdb script that sets everything up, from the Setup of tools/clockhand/gdb/setup.py."""
    built = {path.name: path for path in (tree.BUILD / "user").iterdir()}
    commands = {name: name for name in built} | job.guest.commands()
    setup = {"root": str(tree.ROOT), "kernel": str(job.kernel), "python": sys.executable,
             "files": {name: str(path) for name, path in (built | job.guest.files).items()},
             "commands": commands, "first_program": _first_program(job, commands)}
    (folder / "setup.json").write_text(json.dumps(setup))
    start = folder / "start.gdb"
    # gdb has a Python of its own, which must be told where this package is.
    start.write_text(f"python import sys; sys.path.insert(0, {str(tree.ROOT)!a})\n"
                     "python from tools.clockhand.gdb.start import main as start_clockhand\n"
                     f"python start_clockhand({str(folder)!a})\n")
    return start


def _listening(job: Job, folder: Path) -> Job:
    path = escaped(folder / "qemu.socket")
    return job._replace(qemu_arguments=[
        *job.qemu_arguments, "-S", "-chardev", f"socket,id=gdb,path={path},server=on,wait=off",
        "-gdb", "chardev:gdb"])


def _end_gdb(process: "subprocess.Popen[bytes]") -> None:
    cleanup.end(process, signal.SIGHUP)  # at SIGTERM, its Python prints a traceback


class _Gdb:
    """A running gdb. Its end is the machine's, and TIMEOUT ends both."""

    def __init__(self, process: "subprocess.Popen[bytes]", timeout: Optional[float]) -> None:
        self.timed_out = False
        self._process = process
        self._watcher = threading.Thread(target=self._watch, args=[timeout], daemon=True)
        self._watcher.start()

    def _watch(self, timeout: Optional[float]) -> None:
        try:
            self._process.wait(timeout)
        except subprocess.TimeoutExpired:
            self.timed_out = True
        Machine.kill_all()
        _end_gdb(self._process)

    def wait(self) -> int:
        self._watcher.join()
        return self._process.returncode if self._process.returncode >= 0 else EXIT_BROKEN


def _terminal_modes() -> Optional[list[Any]]:
    try:
        return termios.tcgetattr(STDIN)
    except termios.error:
        return None


def _restore_terminal(modes: Optional[list[Any]]) -> None:
    """gdb turns echo off at its prompt, and may be ended before it can turn it on again."""
    if modes and modes != _terminal_modes():
        with contextlib.suppress(termios.error):  # the terminal may have gone
            termios.tcsetattr(STDIN, termios.TCSANOW, modes)


def _serve(job: Job, given: argparse.Namespace, status: TextIO) -> Optional[Result]:
    """Runs the machine, and leaves its STATUS for gdb to show. None if gdb ended the run."""
    with status:
        with keys_passed_through() if job.terminal else contextlib.nullcontext():
            result = watch.run(job, session.Console.of_the_user(), given)
        if result.problem and (Machine.shutting_down or QUIT_BY_GDB in result.problem):
            return None
        print(summary.describe(result), file=sys.stderr, flush=True)
        print(result.status, file=status)
        return result


def _debug_here(job: Job, given: argparse.Namespace, status: TextIO, gdb_command: list[str]) -> int:
    need_program(gdb_command[0], gdb_command[0])
    if job.command is None and os.isatty(STDIN):
        print("The shell shares this terminal with gdb, so it shows no prompt. For a terminal of "
              "its own, leave out -- and what follows.", file=sys.stderr)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is gdb's, which would inherit SIG_IGN
    with cleanup.held(_terminal_modes, _restore_terminal), \
            cleanup.held(lambda: subprocess.Popen([*tether(), *gdb_command]), _end_gdb) as process:
        gdb = _Gdb(process, job.timeout)
        result = _serve(job._replace(timeout=None), given, status)
        gdb_status = gdb.wait()
    if gdb.timed_out:
        print(f"clockhand: still running after --timeout {job.timeout:g} s", file=sys.stderr)
        return EXIT_TIMEOUT
    return result.status if result and result.status else gdb_status


def _set_attach_script(text: str) -> None:
    draft = ATTACH_SCRIPT.with_suffix(".draft")
    draft.write_text(text)
    draft.replace(ATTACH_SCRIPT)


@contextlib.contextmanager
def _published(start: Path) -> Iterator[Path]:
    """Copies the script START to the path that editors name, and gives that path.

    One machine has that path at a time, and an installed tree is never written to. In those
    cases this gives START itself.
    """
    script = start
    with contextlib.ExitStack() as stack:
        if (tree.ROOT / "Makefile").exists():
            try:
                ATTACH_SCRIPT.parent.mkdir(exist_ok=True)
                lock = stack.enter_context(open(ATTACH_SCRIPT.with_suffix(".lock"), "w"))
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                stack.enter_context(cleanup.held(lambda: _set_attach_script(start.read_text()),
                                                 lambda _: _set_attach_script(NO_MACHINE)))
                script = ATTACH_SCRIPT
            except BlockingIOError:
                print(f"Another machine has {ATTACH_SCRIPT}, so `make gdb` would attach to that "
                      "one.", file=sys.stderr)
            except OSError as error:
                print(f"{ATTACH_SCRIPT} cannot be written: {error.strerror}.", file=sys.stderr)
        yield script


def _wait_for_gdb(job: Job, given: argparse.Namespace, status: TextIO, start: Path) -> int:
    with _published(start) as script:
        how = "run `make gdb`, or" if script == ATTACH_SCRIPT else "run"
        print(f"Waiting at kernel entry. In another terminal, {how}:\n"
              f"  {host.debugger_name()} -q -x {shlex.quote(str(script))}\n"
              f"Or have your editor's gdb run this, in place of `target remote`:\n"
              f"  source {script}", file=sys.stderr, flush=True)
        if job.terminal:
            print("After `continue` there, the shell's prompt appears here. "
                  "Ctrl-] ends the machine at any time.", file=sys.stderr, flush=True)
        result = _serve(job, given, status)
    return result.status if result else 0


def _debug(job: Job, given: argparse.Namespace, gdb_arguments: list[str]) -> int:
    is_short = len(os.fsencode(tempfile.gettempdir())) <= LONGEST_TEMPORARY_FOLDER
    with cleanup.folder(None if is_short else Path("/tmp")) as folder, \
            open(folder / "status", "w") as status:
        fcntl.flock(status, fcntl.LOCK_EX)  # see Outcome in tools/clockhand/gdb/setup.py
        job = _listening(job._replace(kernel=_kernel(given.optimized)), folder)
        start = _write_start_file(job, folder)
        if given.wait or job.terminal:
            return _wait_for_gdb(job, given, status, start)
        return _debug_here(job, given, status,
                           [host.debugger_name(), "-q", "-x", str(start), *gdb_arguments])


def main(words: list[str]) -> int:
    split = words.index("--") if "--" in words else len(words)
    given, gdb_arguments = arguments.parse(parser(), words[:split]), words[split + 1:]
    if given.wait and gdb_arguments:
        raise UsageError("--wait starts no gdb, so give what follows -- to your own")
    # gdb and the guest's shell cannot both have the keyboard. The shell gets it, as under `run`.
    is_for_the_shell = not given.command and not gdb_arguments and os.isatty(STDIN)
    with arguments.jobs_for(given, debugging=not is_for_the_shell) as jobs:
        if len(jobs) > 1:
            raise UsageError("debug boots one machine: give each option one value, not a list")
        if (jobs[0].settings["boot"], jobs[0].settings["emulator"]) != ("direct", "qemu"):
            raise UsageError("debug boots directly in QEMU: leave out --boot and --emulator")
        watch.check(given, jobs)
        return _debug(jobs[0], given, gdb_arguments)
