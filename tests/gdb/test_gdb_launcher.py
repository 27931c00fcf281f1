"""How `clockhand debug` starts and ends, and the tutorial of docs/gdb.md."""
import os
import re
import shlex
import shutil
import signal
import subprocess

import pexpect
import pytest
from tests.support.debugger import TIME_LIMIT, debug, functions, terminal, type_line
from tests.support.guest import BUILD, CLOCKHAND, ROOT, clockhand, wait_until


def assert_all_gone(folder):
    """No process names FOLDER, which was the run's TMPDIR, and no file is left in it."""
    def users():
        return [line for line in subprocess.check_output(["ps", "-eww", "-o", "args"]).splitlines()
                if os.fsencode(folder.name.split()[-1]) in line]

    wait_until(lambda: not users())
    assert not list(folder.iterdir())


@pytest.fixture
def short_folder(tmp_path_factory):
    return tmp_path_factory.mktemp(f"g, b{os.getpid()}x")


def test_the_tutorial_goes_as_written():
    tutorial = (ROOT / "docs/gdb.md").read_text().split("\n## ")[1]
    _, _, *options, line = shlex.split(re.search(r"```sh\n(.*)", tutorial)[1])
    steps = [step.splitlines() for block in re.findall(r"```text\n(.*?)```", tutorial, re.DOTALL)
             for step in block.split("(gdb) ")[1:]]
    said = debug(line, *(step[0] for step in steps),
                 **{flag[2:]: value for flag, value in zip(options[::2], options[1::2])})
    assert len(steps) > 10 and said.status == 0
    for (command, *shown), printed in zip(steps, said.in_order()):
        pattern = ".*".join(re.escape(piece.strip()) for each in shown for piece in each.split("…"))
        assert re.search(pattern, printed, re.DOTALL), (command, printed)


def test_ctrl_c_stops_the_guest_and_quit_ends_it(short_folder):
    words = ["debug", "--timeout", str(TIME_LIMIT), "echo go; thrash 10 3600000", "--", "-nx"]
    gdb = pexpect.spawn(str(CLOCKHAND), words, encoding="utf-8", timeout=TIME_LIMIT,
                        env={**os.environ, "TMPDIR": str(short_folder), "TERM": "dumb"})
    gdb.expect_exact("(gdb) ")
    gdb.sendline("continue")
    gdb.expect_exact("go\r\n")
    gdb.sendintr()
    gdb.expect_exact("SIGINT")
    gdb.sendline("vm ps")
    gdb.expect_exact("working set")
    gdb.sendline("quit")
    gdb.expect(pexpect.EOF)
    assert gdb.wait() == 0
    assert_all_gone(short_folder)


def test_ctrl_c_is_not_lost_among_stops_that_gdb_passes_over():
    with terminal(CLOCKHAND, "debug", "--timeout", TIME_LIMIT, "--frames", 16,
                  "thrash 30 3600000", "--", "-nx") as gdb:
        type_line(gdb, "break fault_handle if address == 1")
        type_line(gdb, r'dprintf evict_page, "%d\n", 6 * 7')
        for _ in range(5):
            type_line(gdb, "continue")
            gdb.expect_exact("42\r\n")
            gdb.sendintr()
            gdb.expect("SIGINT|Quit")


def test_the_terminal_is_restored_though_gdb_is_killed_at_its_prompt():
    with terminal("sh", "-c", f'"$0" debug --timeout {TIME_LIMIT} true -- -nx; stty -a',
                  CLOCKHAND) as gdb:
        type_line(gdb, "python import os; print('gdb is', os.getpid())")
        gdb.expect(r"gdb is (\d+)\s")
        pid = int(gdb.match[1])
        gdb.expect_exact("(gdb) ")
        assert not gdb.getecho()
        os.kill(pid, signal.SIGKILL)
        said = gdb.read()
    assert " icanon " in said and " echo " in said


@pytest.mark.parametrize("seconds", [0.1, 2])
def test_a_timeout_leaves_the_terminal_as_it_was_whatever_gdb_is_doing(seconds):
    with terminal("sh", "-c", f'"$0" debug --timeout {seconds} true -- -nx; stty -a',
                  CLOCKHAND) as gdb:
        said = gdb.read()
    assert f"still running after --timeout {seconds}" in said and "Traceback" not in said
    assert " icanon " in said and " echo " in said


def test_a_timeout_ends_everything(short_folder):
    done = clockhand("debug", "--timeout", 2, "thrash 10 3600000", "--", "-nx", "-batch", "-ex",
                     "continue", env={**os.environ, "TMPDIR": str(short_folder)})
    assert done.returncode == 124 and b"--timeout 2" in done.stderr
    assert_all_gone(short_folder)


def test_output_and_status_are_the_programs():
    done = clockhand("debug", "--timeout", TIME_LIMIT, "cat; false", "--", "-nx", "-batch-silent",
                     "-ex", "continue", stdin=b"typed\n")
    assert (done.stdout, done.returncode) == (b"typed\n", 1)


def test_a_run_that_never_stops_counts_as_it_does_without_gdb():
    line, frames = "thrash 30 20 & scan 30 20", "--frames=32"
    debugged = clockhand("debug", "--optimized", "--timeout", TIME_LIMIT, frames, line, "--", "-nx",
                         "-batch-silent", "-ex", "continue")
    assert b"swap-ins" in debugged.stderr
    assert debugged.stderr == clockhand("run", frames, line).stderr


def test_a_run_is_narrated_under_gdb_too():
    said = debug("true", "continue", explain=True, explain_pid=2)
    assert re.search(r"(?im)^fault \d+.*pid 2", said["continue"])


def test_a_moved_tree_with_no_makefile(tmp_path):
    tree, temporary = tmp_path / "my tree, moved", tmp_path / ("long" * 30)
    temporary.mkdir()
    for part in ("tools/clockhand", "arch", "kernel", "lib", "mm", "user", "build/user"):
        shutil.copytree(ROOT / part, tree / part)
    (tree / "build/debug").mkdir()
    for path in (CLOCKHAND, BUILD / "debug/kernel.elf", BUILD / "programs.cpio",
                 BUILD / "clockhand-sim"):
        shutil.copy(path, tree / path.relative_to(ROOT))
    source = tree / "user/true.c"
    source.write_text(source.read_text().replace("return 0;", "return 0; /* moved */"))
    said = debug("true", "break main", "continue", "list", "backtrace", command=tree / "clockhand",
                 env={**os.environ, "TMPDIR": str(temporary)})
    assert "/* moved */" in said["list"] and functions(said["backtrace"]) == ["main"]


@pytest.mark.parametrize("words, complaint", [
    (["--frames", "32,64", "true"], b"one value, not a list"),
    (["--boot", "grub", "true"], b"leave out --boot"),
    (["--wait", "true", "--", "-batch"], b"--wait starts no gdb")])
def test_what_cannot_be_debugged_is_refused(words, complaint):
    done = clockhand("debug", *words)
    assert done.returncode == 2 and complaint in done.stderr
