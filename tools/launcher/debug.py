"""`clockhand debug`: a run, stopped at kernel entry under gdb. tools/gdb/ does the rest."""
import argparse
import json
import os
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Optional

from launcher import arguments, cleanup, session, summary, tree, watch
from launcher.errors import EXIT_BROKEN, EXIT_TIMEOUT, UsageError, need_program
from launcher.job import Job, Result
from launcher.machine import Machine, escaped, tether

DEBUG_KERNEL = tree.BUILD / "debug" / "kernel.elf"
LONGEST_TEMPORARY_FOLDER = 60  # a socket's whole path may have about 100 bytes
QUIT_BY_GDB = "Terminated via GDBstub"  # QEMU's last words

DESCRIPTION = """\
Boots the kernel as `run` does, and stops at its entry under gdb. What follows -- goes to gdb.
There, `help vm` lists the commands that show paging. See docs/gdb.md."""

EXAMPLES = """\
  clockhand debug 'thrash 300'                   then: vm break evict, continue, backtrace
  clockhand debug --add mine.c mine              then: break main, continue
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


def _first_program(job: Job, programs: dict[str, Path]) -> str:
    """The one whose symbols gdb starts with: named on the command line, and the user's if any."""
    words = [os.path.basename(word) for word in re.split(r"""[\s;&'"]+""", job.command or "")]
    named = [word for word in words if word in programs]
    return next((name for name in named if name in job.files), named[0] if named else "")


def _write_start_file(job: Job, folder: Path) -> Path:
    """A gdb script that sets everything up, from the Setup of tools/gdb/vm/setup.py."""
    programs = {path.name: path for path in (tree.BUILD / "user").iterdir()} | dict(job.files)
    setup = {"root": str(tree.ROOT), "kernel": str(job.kernel), "python": sys.executable,
             "programs": {name: str(path) for name, path in programs.items()},
             "first_program": _first_program(job, programs)}
    (folder / "setup.json").write_text(json.dumps(setup))
    search_path = [str(tree.ROOT / "tools" / "gdb"), str(tree.ROOT / "tools")]
    start = folder / "start.gdb"
    start.write_text(f"python import sys; sys.path[:0] = {search_path!a}\n"
                     f"python import vm.start; vm.start.main({str(folder)!a})\n")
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


def _serve(job: Job, given: argparse.Namespace, folder: Path) -> Optional[Result]:
    """Runs the machine, and leaves its status for gdb to show. None if gdb ended the run."""
    result = watch.run(job, session.Console.of_the_user(), given)
    if result.problem and (Machine.shutting_down or QUIT_BY_GDB in result.problem):
        return None
    print(summary.describe(result), file=sys.stderr, flush=True)
    (folder / "status").write_text(f"{result.status}\n")
    return result


def _debug_here(job: Job, given: argparse.Namespace, folder: Path, gdb_command: list[str]) -> int:
    need_program(gdb_command[0], "gdb")
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is gdb's, which would inherit SIG_IGN
    with cleanup.held(lambda: subprocess.Popen([*tether(), *gdb_command]), _end_gdb) as process:
        gdb = _Gdb(process, job.timeout)
        result = _serve(job._replace(timeout=None), given, folder)
        gdb_status = gdb.wait()
    if gdb.timed_out:
        print(f"clockhand: still running after --timeout {job.timeout:g} s", file=sys.stderr)
        return EXIT_TIMEOUT
    return result.status if result and result.status else gdb_status


def _wait_for_gdb(job: Job, given: argparse.Namespace, folder: Path, start: Path) -> int:
    print(f"Waiting at kernel entry. In another terminal:\n  gdb -q -x {shlex.quote(str(start))}\n"
          f"Or have your editor's gdb run this, in place of `target remote`:\n  source {start}",
          file=sys.stderr, flush=True)
    result = _serve(job, given, folder)
    return result.status if result else 0


def _debug(job: Job, given: argparse.Namespace, gdb_arguments: list[str]) -> int:
    is_short = len(os.fsencode(tempfile.gettempdir())) <= LONGEST_TEMPORARY_FOLDER
    with cleanup.folder(None if is_short else Path("/tmp")) as folder:
        job = _listening(job._replace(kernel=_kernel(given.optimized)), folder)
        start = _write_start_file(job, folder)
        if given.wait:
            return _wait_for_gdb(job, given, folder, start)
        return _debug_here(job, given, folder, ["gdb", "-q", "-x", str(start), *gdb_arguments])


def main(words: list[str]) -> int:
    split = words.index("--") if "--" in words else len(words)
    given, gdb_arguments = arguments.parse(parser(), words[:split]), words[split + 1:]
    if given.wait and gdb_arguments:
        raise UsageError("--wait starts no gdb, so give what follows -- to your own")
    with arguments.jobs_for(given, debugging=True) as jobs:
        if len(jobs) > 1:
            raise UsageError("debug boots one machine: give each option one value, not a list")
        if (jobs[0].settings["boot"], jobs[0].settings["emulator"]) != ("direct", "qemu"):
            raise UsageError("debug boots directly in QEMU: leave out --boot and --emulator")
        watch.check(given, jobs)
        return _debug(jobs[0], given, gdb_arguments)
