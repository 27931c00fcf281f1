"""The C library, the shell and the programs, most on Linux's system calls under qemu-i386."""
import os
import re
import resource
import shlex
import signal
import subprocess

import pexpect
import pytest

from tests.support.guest import BUILD, ROOT, TIME_LIMIT, run_clean

PROGRAMS = sorted(source.stem for source in (ROOT / "user").glob("*.c"))


def start_plainly():
    """There are no core files, and SIGINT kills even if the tests run in the background."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def run(program, *arguments, folder="user", qemu=(), text="", **options):
    return subprocess.run(
        ["qemu-i386", *qemu, BUILD / folder / program, *arguments], input=text, text=True,
        capture_output=True, timeout=TIME_LIMIT, preexec_fn=start_plainly, **options)


@pytest.fixture
def archive(tmp_path):
    """A folder that stands for the boot archive. Its scripts let any host exec the programs."""
    host_path = shlex.quote(os.environ["PATH"])  # the shell hands down the guest's

    def add(name, line):
        (tmp_path / name).write_text(f"#!/bin/sh\nPATH={host_path}\n{line}\n")
        (tmp_path / name).chmod(0o755)

    for name in PROGRAMS:
        add(name, f'exec qemu-i386 {shlex.quote(str(BUILD / "user" / name))} "$@"')
    add("words", "printf '[%s]' \"$@\"")
    add("after", 'sleep "$1"; exit "$2"')
    add("signal", 'kill -"$1" $$')
    add("group", 'read -r pid _ _ _ group _ </proc/$$/stat; echo $((pid == group))')
    add("parent", 'echo $PPID')
    (tmp_path / "programs.txt").write_bytes((BUILD / "user-stripped/programs.txt").read_bytes())
    (tmp_path / "junk").write_text("junk")
    (tmp_path / "junk").chmod(0o755)
    return tmp_path


@pytest.fixture
def sh(archive):
    return lambda line, copies=1: run("sh", "-n", str(copies), "-c", line, cwd=archive)


@pytest.mark.parametrize("line, output", [
    ("words a  b\tc", "[a][b][c]"),
    ("""words 'a  b' "c;d" e'f'"g" '' """, "[a  b][c;d][efg][]"),
    (r"""words a\ b \; \' '\' "\"\\\n" "'" '"' """, r"""[a b][;]['][\]["\\n][']["]"""),
    ("words '|' \"<\" \\> '&&' $x *", "[|][<][>][&&][$x][*]"),
    ("words a#b '#' # c; words 'd\nwords e", "[a#b][#][e]"),
    ("\n\nwords a;words b;\r\n\nwords c\r\n", "[a][b][c]"),
    ("words a\\\nb \\\n c 'd\ne' f\\", "[ab][c][d\ne][f\\]"),
    ("words a&wait;words é", "[a][é]"),
    ("echo a  'b  c'; echo -n d; echo", "a b  c\nd\n"),
    ("", ""),
    ("  # nothing", ""),
])
def test_shell_splits_words(sh, line, output):
    result = sh(line)
    assert (result.returncode, result.stdout, result.stderr) == (0, output, "")


@pytest.mark.parametrize("copies", [1, 3])
@pytest.mark.parametrize("rest, cause", [
    ("words 'a", "' quote is not closed"), ('words "a\\"', '" quote is not closed'),
    ("a |", "before and after each |"), ("| a", "before and after each |"),
    ("a >", "name of a file"), ("a << b", "name of a file"), ("< a", "a command must go with"),
    ("a 3>b", "0, 1 and 2"), ("a >&b", "0, 1 or 2"), ("a &>b", "no &>"),
    ("a" + " >b" * 9, "at most 8"),
    ("a && b", "no && or ||"), ("a||b", "no && or ||"), ("; a", "must come before"),
    ("a & & b", "must come before"),
])
def test_shell_runs_nothing_of_a_bad_line(sh, rest, cause, copies):
    result = sh("words ran; " + rest, copies)
    assert (result.returncode, result.stdout, result.stderr.count(cause)) == (2, "", 1)


@pytest.mark.parametrize("line, status", [
    ("true", 0), ("false", 1), ("false; true", 0), ("false; true &", 1), ("false & true", 1),
    ("after 0.3 5 & after 0 6 & true", 5), ("after 0 5 & after 0 7", 7), ("false & wait", 1),
    ("signal KILL", 137), ("signal TERM &", 143), ("signal INT; exit 9", 130),
    ("after 0 130; exit 9", 9), ("missing", 127), ("''", 127), ("missing &", 127), ("junk", 126),
    ("programs.txt", 126), ("exit 3; false", 3), ("false; exit", 1), ("after 0.1 4 & exit", 4),
    ("exit 3 & true", 3), ("exit 256", 2), ("exit x", 2), ("exit 1 2", 2), ("wait 1", 2),
    ("jobs", 0), ("jobs 1", 2), ("sh -c 'exit 8'", 8),
])
@pytest.mark.parametrize("copies", [1, 2])
def test_shell_status(sh, line, status, copies):
    assert sh(line, copies).returncode == status


def test_only_background_jobs_leave_the_group(sh):
    assert sh("group; group & wait").stdout == "0\n1\n"
    assert sh("group", copies=2).stdout == "0\n0\n"


def test_copies_of_one_command_need_no_subshell(sh):
    direct, nested = sh("parent", 3).stdout.split(), sh("parent; true", 3).stdout.split()
    assert (len(direct), len(set(direct)), len(set(nested))) == (3, 1, 3)


def test_jobs_lists_those_still_running():
    line = "jobs; sleep 5 & true & false & sleep 7.5 & sleep 1; jobs; wait; jobs"
    assert run_clean(line, status=1)["output"] == "[pid 2] sleep 5\n[pid 5] sleep 7.5\n"


def test_ps_fits_a_screen_unless_told_to_be_wide():
    long = "sh -c 'sleep 1; true " + "é" * 40 + "'"
    line = f"thrash 150 900 & {long} & sleep 0.5; ps; echo; ps -w"
    narrow, wide = run_clean(line, disk_ms=0)["output"].split("\n\n")
    assert max(map(len, narrow.splitlines())) == 80
    assert " sh -c sleep 1;...\n" in narrow and " thrash 150 900\n" in narrow
    assert long.replace("'", "") in wide


def test_a_cut_command_ends_between_characters():
    for name in ("é" * 20, "x" + "é" * 20):
        output = run_clean(f"sh -c 'ps # {name}'")["output"]
        assert "é..." in output and "\ufffd" not in output


def test_a_thousand_jobs(sh):
    assert sh("exit & " * 998 + "exit 4 & exit 5 &").returncode == 4


def test_long_lines(sh, archive):
    words = "abcdefg " * 8192
    assert sh("echo " + words).stdout == words[:-1] + "\n"
    assert run("sh", text="echo " + words, cwd=archive).stdout == words[:-1] + "\n"
    assert words in sh(f"exit & '{words}'").stderr


@pytest.mark.parametrize("script, output, status", [
    ("words a\n\nwords b", "[a][b]", 0), ("cat\nwords a\n", "words a\n", 0),
    ("words a\nwords 'b\nwords c\n", "[a]", 2), ("false\n# no command\n", "", 1), ("", "", 0),
    ("\ufeffwords a\r\n# c\rwords b\r", "[a][b]", 0), ("words a\0b\n", "", 2),
])
def test_shell_reads_a_script(archive, script, output, status):
    result = run("sh", text=script, cwd=archive)
    assert (result.returncode, result.stdout) == (status, output)
    assert "$ " not in result.stderr


def test_shell_on_a_terminal(archive):
    with pexpect.spawn("qemu-i386", [str(BUILD / "user/sh")], cwd=archive, timeout=60) as tty:
        tty.expect_exact("Ctrl-D leaves.\r\n$ ")
        tty.sendline("words 'a")
        tty.expect_exact("not closed\r\n$ ")
        tty.sendline("after 0 3 & wait")
        tty.expect(r"\[pid (\d+)\] started\r\n\[pid \1\] ended with status 3\r\n\$ ")
        tty.sendeof()
        tty.expect(pexpect.EOF)
    assert tty.exitstatus == 3


def test_help_fits_a_screen(sh):
    assert max(map(len, sh("help").stdout.splitlines())) < 80


def test_help_describes_every_program(sh):
    lines = sh("help").stdout.split("\n\n")[1].splitlines()
    assert [line.split()[0] for line in lines] == PROGRAMS
    assert all(line.endswith(".") and len(line) <= 80 for line in lines)


def test_cat_goes_on_after_a_missing_file(archive):
    result = run("cat", "junk", "missing", "-", text="input", cwd=archive)
    assert (result.returncode, result.stdout) == (1, "junkinput")
    assert "missing: no such file" in result.stderr


@pytest.mark.parametrize("options, signal", [([], 15), (["-9"], 9), (["-KILL"], 9)])
def test_kill(options, signal):
    with subprocess.Popen(["sleep", str(TIME_LIMIT)]) as victim:
        assert run("kill", *options, str(victim.pid)).returncode == 0
        assert victim.wait() == -signal


@pytest.mark.parametrize("case", ["random", "refusal", "untouched", "mmap"])
def test_heap(case):
    result = run("heap", case, folder="test-programs")
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("command, report", [
    ("thrash 7 20", "7 pages, filled and checked with 295 visits between"),
    ("thrash 1 0", "1 page, filled and checked with 0 visits"), ("scan 1 1", "modified 1 time,"),
    ("thrash --help", "usage: thrash [PAGES"), ("cat --help", "usage: cat"),
    ("scan 9 2", "9 pages modified 2 times"), ("scan 9 read", "9 pages read 3 times"),
    ("phases", "3 phases over 120 pages"), ("phases 9:2 3:1 20:0 5:3", "4 phases over 20 pages"),
    ("phases fresh 9:2 3:1", "2 phases over 12 pages"), ("hotcold 3 20 9", "to 20 cold,"),
    ("matrix rows 100", "in 10 pages, by rows"), ("matrix columns 33", "in 2 pages, by columns"),
    ("cow", "wrote 16 of 64"), ("cow 5 5", "wrote 5 of 5"), ("forktree 30 4", "in 16 processes"),
    ("bigtext 0", "1 pass through"), ("forkbomb 5", "5 children"), ("sleep .01", ""),
    ("reference '3w, 3 0 3W 3r 2000w'", "6 references"), ("vmbench swap 4 2", "swap "),
])
def test_workload_runs(command, report):
    result = run(*shlex.split(command))
    assert (result.returncode, result.stderr) == (0, "")
    assert report in result.stdout


def test_float_is_right_in_every_rounding_mode(sh):
    modes = set()
    for _ in range(20):  # the pid picks the mode, and the host picks the pid
        result = sh("float 1", copies=5)
        assert result.returncode == 0
        modes.update(re.findall("rounding (.*),", result.stdout))
        if len(modes) == 4:
            break
    assert modes == {"to nearest", "down", "up", "toward zero"}


def test_running_out_of_memory():
    assert 1024 < int(run_clean("hog", swap="4M", disk_ms=0)["output"].split()[1]) < 4096
    assert "no memory for 10000 pages" in run_clean("thrash 10000", 3, swap="4M")["stderr"]


@pytest.mark.parametrize("damage", ["bit", "stale", "moved"])
@pytest.mark.parametrize("use", ["visit", "check"])
def test_workloads_notice_damage(damage, use):
    result = run("spoil", damage, use, folder="test-programs")
    assert result.returncode == 1 and "wrong data at 0x1000" in result.stderr


@pytest.mark.parametrize("command", [
    "thrash 0", "thrash x", "thrash -1", "thrash 1 2 3", "thrash 99999999999", "scan 1 write",
    "phases 5", "phases 5:", "phases :5", "phases " + "1:1 " * 1001, "hotcold 1 0", "hog 1",
    "matrix diagonals", "cow 4 5", "forktree 1 11", "bigtext ''", "float 1.5", "forkbomb 0",
    "violate", "violate speed", "reference ''", "reference '1 w'", "reference 000000000000001",
    "sleep", "sleep .", "sleep 1s", "sleep 99999999999", "kill", "kill -X 1", "ps x", "vmstat 0",
    "top 1 0", "sh -c", "sh -n 0 -c true", "sh -n 2", "sh file",
], ids=lambda command: command[:30])
def test_bad_arguments_get_the_usage(command):
    result = run(*shlex.split(command))
    assert (result.returncode, result.stdout) == (2, "")
    assert f"usage: {command.split()[0]}" in result.stderr


# Linux has one address space, so it allows read-text and cannot do same-address.
@pytest.mark.parametrize("kind, status", [
    ("run-data", -11), ("run-stack", -11), ("write-text", -11), ("null", -11), ("kernel", -11),
    ("privileged", -11), ("recurse", -11), ("undefined", -4), ("divide", -8), ("read-text", 1),
])
def test_violations(kind, status, tmp_path):
    assert run("violate", kind, cwd=tmp_path).returncode == status


@pytest.mark.parametrize("command", [
    "thrash 9 5", "phases 3:2 2:3", "hotcold 2 4 5", "bigtext 5", "float 5"])
def test_five_ms_are_625000_instructions(command):
    program, *arguments = command.split()
    if b"clang version" in (BUILD / "user" / program).read_bytes():
        pytest.skip("the costs are counted in gcc's code")
    one_at_a_time = dict(os.environ, QEMU_SINGLESTEP="1", QEMU_ONE_INSN_PER_TB="1")
    log = run(program, *arguments, qemu=["-d", "exec,nochain"], env=one_at_a_time).stderr
    assert log.count("Trace ") == pytest.approx(625000, rel=0.1)


def test_archive_is_flat_and_undated():
    with open(BUILD / "programs.cpio", "rb") as file:
        listing = subprocess.check_output(["cpio", "--quiet", "-tvn"], stdin=file, text=True,
                                          env=dict(os.environ, TZ="UTC", LC_ALL="C"))
    rows = [line.split() for line in listing.splitlines()]
    assert [row[-1] for row in rows] == PROGRAMS + ["vmbench", "libsum.so", "programs.txt"]
    assert {(row[2], row[3], row[-2]) for row in rows} == {("0", "0", "1970")}
