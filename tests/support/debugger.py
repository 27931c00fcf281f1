"""Runs `./clockhand debug` with a script for gdb, or in a terminal, for the tests."""
import contextlib
import os
import re
import subprocess

import pexpect
from tests.support.guest import CLOCKHAND, ROOT, flags

MARK = "@@@"
TIME_LIMIT = 90


class Transcript:
    """What each of gdb's commands printed, on either stream."""

    def __init__(self, commands, done):
        self.text, self.status = done.stdout, done.returncode
        self._said = list(zip(commands, self.text.split(MARK + "\n")[1:]))
        assert len(self._said) == len(commands), self.text
        trouble = re.search("Traceback|Python Exception|nternal.error|SIGTRAP", self.text)
        assert not trouble, self.text

    def in_order(self):
        return [said for _, said in self._said]

    def all(self, command):
        return [said for each, said in self._said if each == command]

    def __getitem__(self, command):
        (said,) = self.all(command)
        return said


def debug(line, *commands, command=CLOCKHAND, env=None, **options):
    script = [word for each in commands for word in ("-ex", rf"echo {MARK}\n", "-ex", each)]
    words = ["debug", *flags({"timeout": TIME_LIMIT, **options}), line, "--", "-nx", "-batch"]
    return Transcript(commands, subprocess.run(
        [command, *words, *script], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT, text=True, timeout=TIME_LIMIT + 60, env=env))


@contextlib.contextmanager
def terminal(program, *words):
    """PROGRAM, started from the checkout in a terminal of its own. The block's end hangs up."""
    child = pexpect.spawn(str(program), list(map(str, words)), encoding="utf-8", cwd=ROOT,
                          timeout=TIME_LIMIT, env={**os.environ, "TERM": "dumb"})
    try:
        yield child
    finally:
        child.close(force=True)


def type_line(gdb, line):
    gdb.expect_exact("(gdb) ")
    gdb.sendline(line)


def functions(backtrace):
    return re.findall(r"^#\d+ +(?:0x\w+ in )?(<.*?>|\w+)", backtrace, re.MULTILINE)


def value(said):
    return re.search(r"^\$\d+ = (.*)", said, re.MULTILINE)[1]


def line_of(path, text):
    (number,) = [n for n, line in enumerate(path.read_text().splitlines(), 1) if text in line]
    return number
