"""Signal handlers, timers, posix_spawn and scripts."""
import shutil

import pexpect
import pytest

from tests.support.guest import CLOCKHAND, assert_clean, process, run_all, run_clean
from tests.support.oracle import GLIBC_PROGRAMS, linux

SIGKILL, SIGSEGV = 137, 139
SIGNALS = GLIBC_PROGRAMS / "signals"


def test_handlers_see_what_they_see_on_linux_and_no_crash_is_reported(tmp_path):
    shutil.copy(SIGNALS, tmp_path)
    lines = [f"signals {part}" for part in ("masks", "faults", "timers", "children")]
    wanted = b"".join(linux(tmp_path, line).stdout for line in lines).decode()
    assert wanted.count("done\n") == len(lines)
    result = run_clean("; ".join(lines), add=sorted(tmp_path.iterdir()), frames=48, swap="16M",
                       disk_ms=0.01, check_every=200)
    assert result["output"].split("\n") == wanted.split("\n")
    assert "(signals)" not in result["stderr"]


@pytest.mark.parametrize("cpu", ["qemu32", "qemu32,-sse,-sse2,-pni,-fxsr"])
def test_where_qemu_differs_from_linux(cpu):
    lines = [f"signals {part}" for part in ("exec", "x87", "ignored", "floats", "bus")]
    result = run_clean("; ".join(lines), add=SIGNALS, qemu=f"-cpu {cpu}", frames=32, swap="4M",
                       disk_ms=0.01, check=True)
    assert result["output"] == "done\n" * len(lines)


@pytest.mark.parametrize("part, words", [("overflow", "a stack overflow"),
                                         ("blocked", "a null pointer")])
def test_a_fault_whose_handler_cannot_run_is_explained(part, words):
    assert words in run_clean(f"signals {part}", SIGSEGV, add=SIGNALS)["stderr"]


def test_ctrl_c_reaches_a_handler():
    with pexpect.spawn(str(CLOCKHAND), ["run", "--timeout", "60", "--disk-ms", "0", "--add",
                                        str(SIGNALS)], encoding="utf-8", timeout=60) as shell:
        shell.expect(r"\$ $")
        shell.send("signals keys\r")
        for _ in range(2):
            shell.expect("ready")
            shell.send("\x03")
            shell.expect("caught")
        shell.send("ab\r")
        shell.expect("done")


def test_a_program_that_pages_for_itself_needs_no_swap():
    result = run_clean("pager 200 8; pager 200 200", frames=32)
    assert [line.split()[2] for line in result["output"].splitlines()] == ["600", "200"]
    assert process(result, "pager 200 8")["swap_outs"] == 0
    assert process(result, "pager 200 200")["swap_outs"] > 200


def test_handlers_run_under_load_control():
    result = run_clean("pager 60 50 10 & pager 60 50 10 & pager 60 50 10 & signals floats",
                       add=SIGNALS, frames=64, swap="4M", disk_ms=0.5, check_every=200)
    assert result["output"].count("handled 600 faults") == 3 and "done" in result["output"]
    assert result["suspensions"] > 0


def test_allocations_and_reads_fail_around_handlers():
    small = {"frames": 16, "swap": "1M", "disk_ms": 0, "check_every": 20}
    results = (run_all("pager 40 20 2", **small, fail_allocation="45,52,59,66,73,80")
               + run_all("pager 40 20 2", **small, fail_reads="9,14"))
    for result in results:
        assert_clean(result, result["status"])
    assert {0} != {result["status"] for result in results} <= {0, 3, 126, 135, SIGKILL}


def test_a_script_names_its_interpreter(tmp_path):
    scripts = {"plain": "#!echo", "option": "#! /echo  two  words \nrest\n", "lost": "#!missing\n",
               "empty": "#!\n", "long": "#!echo " + "x" * 300}
    for name, text in scripts.items():
        (tmp_path / name).write_text(text)
    result = run_clean("plain a; ./option b c; lost; empty; long; true",
                       add=sorted(tmp_path.iterdir()))
    assert result["output"] == "plain a\ntwo  words ./option b c\n"
    for words in ("is not there: missing", "names no program", "is too long"):
        assert words in result["stderr"]
