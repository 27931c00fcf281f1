"""A machine in one terminal, and gdb in another or in an editor."""
import contextlib
import fcntl
import re
import shlex
import subprocess

import pexpect
import pytest
from tests.support.debugger import TIME_LIMIT, terminal, type_line
from tests.support.guest import BUILD, CLOCKHAND, ROOT, wait_until

ATTACH = BUILD / "gdb/attach.gdb"


@pytest.fixture(autouse=True)
def one_at_a_time():
    """These tests share the script's path, also with a user's machine, which they leave alone."""
    ATTACH.parent.mkdir(exist_ok=True)
    with open(__file__) as turn:
        fcntl.flock(turn, fcntl.LOCK_EX)
        if not path_is_free():
            pytest.skip(f"a machine of yours is waiting at {ATTACH}")
        yield
        wait_until(path_is_free)


def path_is_free():
    with open(ATTACH.with_suffix(".lock"), "w") as lock, contextlib.suppress(BlockingIOError):
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return True
    return False


@contextlib.contextmanager
def waiting(line):
    """Gives the launcher, and the script that it advises."""
    with subprocess.Popen([CLOCKHAND, "debug", "--wait", "--timeout", str(TIME_LIMIT), line],
                          stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as machine:
        try:
            advice = next(each for each in machine.stderr if each.startswith("  gdb"))
            yield machine, shlex.split(advice)
        finally:
            machine.terminate()


def batch(gdb, *commands):
    script = [word for each in commands for word in ("-ex", each)]
    return subprocess.run([*gdb, "-nx", "-batch", *script], stdin=subprocess.DEVNULL, cwd=ROOT,
                          capture_output=True, text=True, timeout=TIME_LIMIT).stdout


@pytest.mark.parametrize("words", [["make", "qemu-gdb", f"ARGS=--timeout {TIME_LIMIT}"],
                                   [CLOCKHAND, "debug", "--timeout", TIME_LIMIT]],
                         ids=["make", "debug"])
def test_the_shell_has_a_terminal_of_its_own(words):
    with terminal(*words) as shell:
        shell.expect_exact("run `make gdb`")
        with terminal("make", "gdb", "GDB=gdb -nx") as gdb:
            type_line(gdb, "break echo.c:main")
            type_line(gdb, "continue")
            shell.expect_exact("$ ")
            shell.sendline("echo o''k")
            gdb.expect_exact('(echo)" hit Breakpoint 1')
            type_line(gdb, "continue")
            shell.expect(r"ok\s+\$ ")
            gdb.sendintr()
            gdb.expect_exact("SIGINT")
            type_line(gdb, "vm ps")
            gdb.expect(r"1 .* sh\r")
            type_line(gdb, "continue")
            shell.sendline("exit")
            gdb.expect_exact("exited normally")
            shell.expect(pexpect.EOF)
            assert shell.wait() == 0


def test_each_gdb_is_told_the_status_of_its_own_machine():
    with waiting("true") as (first, gdb), waiting("false") as (second, other_gdb):
        assert gdb[-1] == str(ATTACH) != other_gdb[-1]
        assert "exited with code 01" in batch(other_gdb, "continue")
        assert "exited normally" in batch(gdb, "continue")
        assert (first.wait(TIME_LIMIT), second.wait(TIME_LIMIT)) == (0, 1)
    assert "No machine is waiting" in batch(gdb)


def test_one_gdb_at_a_time_and_another_after_detach():
    with waiting("thrash 10 3600000") as (machine, words):
        with terminal(*words, "-nx") as gdb:
            type_line(gdb, "break cycle_visit")
            assert "Another gdb is attached" in batch(words)
            type_line(gdb, "continue")
            type_line(gdb, "detach")
            gdb.expect_exact("(gdb) ")
            assert "thrash 10 3600000" in batch(words, "vm ps")
        assert machine.wait(TIME_LIMIT) == 0


def test_a_machine_that_was_killed_is_not_waited_for(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path_factory.mktemp("killed")))
    with waiting("true") as (machine, gdb):
        machine.kill()
        machine.wait()
    assert "No machine is waiting" in batch(gdb)


def test_an_editor_attaches_through_the_machine_interface():
    with waiting("true") as (_, words), terminal(words[0], "-nx", "--interpreter=mi") as gdb:
        for command, answer in [
            ('-interpreter-exec console "source build/gdb/attach.gdb"', "Stopped at kernel entry"),
            ("-break-insert -f main", r"\^done,bkpt"),
            ("-exec-continue", r'\*stopped,reason="breakpoint-hit".*?user/true.c'),
            ("-exec-continue", 'reason="exited-normally"'),
        ]:
            gdb.sendline(command)
            gdb.expect(answer)


def test_plain_gdb_attaches_as_the_manual_says():
    section = (ROOT / "docs/gdb.md").read_text().split("## Plain gdb")[1]
    run, gdb = map(shlex.split, re.search(r"```sh\n(.*)\n(.*)", section).groups())
    run[run.index("--timeout") + 1] = str(TIME_LIMIT)
    (BUILD / "qemu.socket").unlink(missing_ok=True)
    with terminal(ROOT / run[0], *run[1:]):
        wait_until((BUILD / "qemu.socket").exists)
        assert "Breakpoint 1, fault_handle" in batch(gdb)
