"""The interactive shell, at a terminal."""
import time
from pathlib import Path

import pexpect
import pytest

from tests.support.guest import CLOCKHAND

PROMPT = r"\$ $"


@pytest.fixture
def shell():
    child = pexpect.spawn(str(CLOCKHAND), ["run", "--timeout", "120", "--disk-ms", "2"],
                          encoding="utf-8", timeout=60)
    child.expect("Ctrl-D")
    child.expect(PROMPT)
    yield child
    child.close(force=True)


def answer(shell, keys):
    shell.send(keys)
    shell.expect(PROMPT)
    return shell.before


def status(shell):
    shell.expect(pexpect.EOF)
    shell.close()
    return shell.exitstatus


def test_lines_can_be_edited(shell):
    assert "\r\nab c\r\n" in answer(shell, "junk\x15\x1b[Aecho\x1b[3~ abé\x7f 'c'\r")
    shell.send("exit 5\r")
    assert status(shell) == 5


def test_ctrl_c_ends_the_foreground_job_alone(shell):
    answer(shell, "sleep 100 &\r")
    shell.send("sh -c 'sleep 0.5; ps' & thrash 600 3000000; echo never\r")
    shell.expect(r"\d thrash 600.*\d ps\r\n")
    assert "never" not in answer(shell, "\x03")
    listing = answer(shell, "ps\r")
    assert "sleep 100" in listing and "thrash" not in listing
    shell.send("\x04")
    assert status(shell) == 0


def test_top_is_live_and_the_shell_answers_while_others_thrash(shell):
    answer(shell, "thrash 200 3000000 & thrash 200 3000000 &\r")
    shell.send("top 0.2\r")
    shell.expect("suspended")
    shell.expect("suspended")
    shell.expect_exact("To leave, press q.")
    answer(shell, "q")
    shell.send("\x1d")
    assert status(shell) == 130


def test_an_idle_prompt_wakes_the_emulator_for_nothing(shell):
    (emulator,) = Path(f"/proc/{shell.pid}/task/{shell.pid}/children").read_text().split()

    def wakings():
        return sum(int(line.split()[1]) for task in Path(f"/proc/{emulator}/task").iterdir()
                   for line in (task / "status").read_text().splitlines() if "ctxt" in line)

    time.sleep(0.5)
    before = wakings()
    time.sleep(1)
    assert wakings() - before < 50
    assert "\r\nawake\r\n" in answer(shell, "echo awake\r")
