"""Writable files, folders, links, pipes and /proc, in programs and in the shell."""
import shutil

import pytest

from tests.support import guest
from tests.support.guest import TEST_PROGRAMS, assert_clean, process, run_all, run_clean
from tests.support.oracle import GLIBC_PROGRAMS, linux

DEADLOCK, SIGKILL, SIGPIPE = 123, 137, 141


@pytest.mark.parametrize("line", [
    *(f"writable {part}" for part in "writing folders links mapped locks appending".split()),
    *(f"pipes {part}" for part in "basics broken records waiting".split())])
def test_results_and_errors_are_those_of_linux(tmp_path, line):
    program = GLIBC_PROGRAMS / line.split()[0]
    shutil.copy(program, tmp_path)
    wanted = linux(tmp_path, line).stdout.decode()
    assert wanted.endswith("done\n")
    result = run_clean(line, add=program, frames=32, swap="8M", check=True, load_control="off")
    assert result["output"].split("\n") == wanted.split("\n")


@pytest.mark.parametrize("part", ["full", "limits"])
def test_limits(part):
    result = guest.run(f"writable {part}", add=GLIBC_PROGRAMS / "writable", frames=32, swap="2M",
                       check=True)
    assert result["output"] == "done\n"
    assert_clean(result)


def test_proc_describes_memory():
    assert run_clean("writable proc", add=GLIBC_PROGRAMS / "writable")["output"].split("\n") == [
        "--xp /writable", "rw-p [stack]", "rw-p [heap]", "r--s /mapped", "done", ""]
    assert "--xp" in run_clean("cat /proc/1/maps")["output"].split("/sh\n")[0]


def test_a_deadlock_ends_the_run_and_says_who_waited():
    result = run_clean("pipes deadlock; echo never", DEADLOCK, add=GLIBC_PROGRAMS / "pipes")
    assert result["output"] == "" and "deadlock: every process is asleep" in result["stderr"]
    assert "pid 2 (pipes): killed while it waited for a child" in result["stderr"]
    assert "pid 3 (pipes): killed while it waited for a pipe" in result["stderr"]


def test_each_allocation_fails_in_turn():
    results = run_all("filing", add=TEST_PROGRAMS / "filing", swap="1M", check=True,
                      fail_allocation="40-95")
    statuses = [assert_clean(result, result["status"])["status"] for result in results]
    assert statuses[0] != 3 and statuses.count(3) > 20 and statuses[-3:] == [0, 0, 0], statuses


@pytest.mark.parametrize("line, output, status", [
    ("echo a | cat | cat", "a\n", 0),
    ("echo a>f; echo b >>f; cat<f; >f echo c; cat f", "a\nb\nc\n", 0),
    ("echo '|' \\> \"<\" 2 >f; cat f", "| > < 2\n", 0),
    ("cat none 2>&1 >f | cat; ls -l f", "cat: none: no such file (ENOENT)\n         0 f\n", 0),
    ("true | false", "", 1), ("false | true", "", 0), ("echo a >sh", "", 1), ("cat <none", "", 1),
    ("echo a |\n cat >f & wait; cat f", "a\n", 0),
    ("jobs >f; echo back", "back\n", 0),
    ("echo >/tmp/b; echo >/tmp/a; echo >/tmp/.c; ls /tmp; ls -a /tmp",
     "a\nb\n.\n..\n.c\na\nb\n", 0),
    ("ls none", "", 1),
    ("cat /echo >copy; copy made here", "made here\n", 0),
])
def test_the_shell(line, output, status):
    assert run_clean(line, status, check=True)["output"] == output


def test_popen_works_in_any_folder():
    assert run_clean("pipes command", add=GLIBC_PROGRAMS / "pipes")["output"] == "f\ndone\n"


def test_a_writer_dies_when_its_reader_has_gone():
    assert process(run_clean("cat /dev/zero | true"), "cat")["status"] == SIGPIPE


def test_a_pipeline_passes_every_byte_under_load_control():
    text = "".join(f"{number}\n" for number in range(50_000))
    result = run_clean("thrash 40 30 & thrash 40 30 & cat | cat | cat >f; wait; echo; cat f",
                       stdin=text.encode(), frames=48, check_every=50)
    assert result["output"].endswith("\n" + text) and result["suspensions"] > 0
