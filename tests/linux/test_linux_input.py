"""Standard input, piped into `run`."""
import contextlib
import json
import os
import random
import subprocess
import time

from tests.support import guest
from tools.clockhand.machine.standard_input import StandardInput

DATA = random.Random(1).randbytes(200_000)


@contextlib.contextmanager
def started(*words):
    """With a pipe that stays open until the caller closes it."""
    with subprocess.Popen([guest.CLOCKHAND, "run", "--json", *words], bufsize=0,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            yield process
        finally:
            process.terminate()


def results_of(process):
    return [json.loads(line) for line in process.stdout.read().splitlines()]


def test_large_binary_input_arrives_whole():
    data = DATA * 25
    done = guest.clockhand("run", "--frames", 16, "cat", stdin=data)
    assert done.returncode == 0 and done.stdout == data


def test_every_run_of_a_list_reads_it_all_and_repeats_however_the_pipe_cuts_it():
    words = ["--policy", "fifo,clock,wsclock", "--frames", "32", "thrash 40 30 & cat"]
    whole = guest.clockhand("run", "--json", *words, stdin=DATA).stdout.splitlines()
    with started(*words) as process:
        for start in range(0, len(DATA), 7001):
            process.stdin.write(DATA[start:start + 7001])
            time.sleep(0.03)
        process.stdin.close()
        cut = results_of(process)
    assert cut == [json.loads(line) for line in whole]
    assert len(cut) == 3 and all(DATA.decode(errors="replace") in run["output"] for run in cut)


def test_input_that_nobody_reads_is_neither_awaited_nor_taken():
    reading, writing = os.pipe()
    os.write(writing, b"still here")
    done = subprocess.run([guest.CLOCKHAND, "run", "true"], stdin=reading, timeout=guest.TIME_LIMIT)
    os.close(writing)
    with open(reading, "rb") as rest:
        assert (done.returncode, rest.read()) == (0, b"still here")


def test_waiting_for_input_that_never_comes_ends_at_the_timeout():
    with started("--timeout", "2", "--frames", "16,32", "cat") as process:
        assert [run["status"] for run in results_of(process)] == [124, 124]


def test_closed_or_write_only_input_is_empty():
    for redirection in ("<&-", "0>/dev/null"):
        done = guest.clockhand("-c", f'"$0" run "cat; echo end" {redirection}', guest.CLOCKHAND,
                               command="sh")
        assert (done.returncode, done.stdout) == (0, b"end\n")


def test_a_run_that_times_out_does_not_cut_the_input_of_the_next(monkeypatch):
    class TimedOut:
        paused = contextlib.nullcontext

        def is_alive(self):
            return False

    reading, writing = os.pipe()
    monkeypatch.setattr("tools.clockhand.machine.standard_input.STDIN", reading)
    source = StandardInput(keep=True)
    os.write(writing, b"ab")
    assert source.block(0, 4, TimedOut()) == b""
    os.write(writing, b"cde")
    os.close(writing)
    assert [source.block(number, 4, TimedOut()) for number in (0, 1, 2, 0)] == [
        b"abcd", b"e", b"", b"abcd"]
    os.close(reading)
