"""Booting, the streams and statuses of `run`, and exact repetition."""
import json
import os
import subprocess
import sys

import pytest

from tests.support.guest import CLOCKHAND, clockhand, process, run, run_clean

THRASHING_FAMILY = "forktree 40 2 & hotcold 10 60 20 & float 20"


def test_an_empty_program_runs_and_only_it_is_listed():
    result = run_clean("true")
    assert [(each["pid"], each["command"], each["status"]) for each in result["processes"]] == [
        (2, "true", 0)]
    assert result["output"] == ""


def test_json_has_the_promised_keys():
    result = run_clean("echo hello", frames=64)
    assert result["output"] == "hello\n"
    assert {"policy": "wsclock", "frames": 64, "load_control": "on", "swap": "64M", "disk_ms": 10,
            "tau": 100, "tick": 20, "alloc": "ws", "prepage": "on", "cluster": 1, "copies": 1,
            "icount": 3}.items() <= result["options"].items()
    assert set("elapsed_ms user_ms faults swap_ins swap_outs text_loads file_loads cow_copies "
               "disk_requests suspensions peak_frames".split()) <= result.keys()
    assert set("pid command status elapsed_ms user_ms faults swap_ins swap_outs text_loads "
               "cow_copies suspensions peak_resident".split()) <= result["processes"][0].keys()


def test_output_goes_to_standard_output_and_all_else_to_standard_error():
    done = clockhand("run", "echo one; cat missing; violate null; echo two")
    assert (done.returncode, done.stdout) == (0, b"one\ntwo\n")
    for expected in (b"missing", b"null pointer", b"faults"):
        assert expected in done.stderr


def test_every_byte_of_output_arrives(tmp_path):
    data = bytes(range(256)) * 4000
    (tmp_path / "a file, with a comma").write_bytes(data)
    done = clockhand("run", "--add", "a file, with a comma", "cat 'a file, with a comma'",
                     cwd=tmp_path)
    assert done.stdout == data


def test_a_program_cannot_pass_for_the_kernel(tmp_path):
    ending = (8).to_bytes(4, "little") + (4).to_bytes(4, "little") + (99).to_bytes(4, "little")
    (tmp_path / "forged").write_bytes(ending + b"kernel panic: not really\n")
    result = run_clean("cat forged; echo after", add=tmp_path / "forged")
    assert result["output"].endswith("not really\nafter\n")


@pytest.mark.parametrize("line, status", [
    ("false", 1), ("false; true", 0), ("false & true", 1), ("nonesuch", 127), ("exit 7", 7),
    ("programs.txt", 126), ("sleep 5 & kill -9 2", 137), ("echo 'open", 2)])
def test_exit_status(line, status):
    assert clockhand("run", line).returncode == status


def test_words_without_quotes_are_one_command():
    assert clockhand("run", "echo", "a;b", "c").stdout == b"a;b c\n"


def test_without_a_command_the_shell_reads_standard_input():
    done = clockhand("run", stdin=b"echo one\nexit 3\n")
    assert (done.returncode, done.stdout) == (3, b"one\n")


def test_copies_of_a_whole_line():
    result = run_clean("echo a; echo b", copies=3)
    assert sorted(result["output"].split()) == list("aaabbb")
    assert len(result["processes"]) == 6


def test_a_pentium_is_enough():
    result = run_clean(THRASHING_FAMILY + " & float 20", frames=32, qemu="-cpu pentium")
    assert result["swap_ins"] > 100


def test_the_hosts_clock_will_do():
    result = run_clean("thrash 40 10; sleep 0.25", frames=32, icount="off")
    assert 250 <= process(result, "sleep")["elapsed_ms"] < 5000


def test_a_run_repeats_exactly_on_a_busy_host():
    quiet = run_clean(THRASHING_FAMILY, frames=32)
    spin = [sys.executable, "-c", "import time\nend = time.time() + 60\nwhile time.time() < end: 0"]
    spinners = [subprocess.Popen(spin) for _ in range(os.cpu_count())]
    try:
        assert [run(THRASHING_FAMILY, frames=32) for _ in range(2)] == [quiet] * 2
    finally:
        for spinner in spinners:
            spinner.kill()
            spinner.wait()
    assert run(THRASHING_FAMILY, frames=32, seed=2)["faults"] != quiet["faults"]


@pytest.mark.parametrize("options", [{}, {"soft_bits": True}, {"cluster": 4}])
def test_faults_are_those_in_qemus_own_log(tmp_path, options):
    log = tmp_path / "interrupts"
    result = run_clean("forktree 30 2; violate null; cat programs.txt", frames=24,
                       qemu=f"-d int -D {log}", **options)
    assert result["faults"] == log.read_text().count(" v=0e ") > 150


def test_waits_are_skipped_and_counted():
    result = run_clean("sleep 3600")
    assert 3_600_000 < result["elapsed_ms"] < 3_600_200
    assert result["idle_ms"] > 3_600_000


def test_several_can_run_at_once_from_anywhere(tmp_path):
    line = [CLOCKHAND, "run", "--json", "thrash 20 5"]
    started = [subprocess.Popen(line, cwd=tmp_path, stdin=subprocess.DEVNULL,
                                stdout=subprocess.PIPE) for _ in range(3)]
    results = [json.loads(each.communicate()[0]) for each in started]
    assert results[0]["status"] == 0 and results == [results[0]] * 3


def test_vmbench_runs_unchanged():
    names = ["syscall", "zero 64", "cow 64", "fork", "switch", "swap 300 2", "hotcold 50 300 2",
             "zipf 300 2", "phases 300 50 2", "thrash 3 100 3"]
    result = run_clean("; ".join(f"vmbench {name}" for name in names), disk_ms=0)
    assert result["output"].split()[::2] == [name.split()[0] for name in names]
    assert all(each["status"] == 0 for each in result["processes"])
