"""Options, lists, and how the launcher ends: it leaves nothing behind."""
import contextlib
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.guest import CLOCKHAND, ROOT, clockhand, run, run_all, wait_until

ENDLESS = "echo started; thrash 10 3000000"
SIGNALS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]


@pytest.mark.parametrize("words, complaint", [
    ("--frames 3", "--frames 3: the least is 16; for a 3-frame exercise use sim"),
    ("--frames many", "give a whole number"), ("--frames 64,", "give a whole number"),
    ("--frames 9999999", "the most is 200,000"), ("--frames 64-32", "a range goes upwards"),
    ("--frames 16-900 --tau 1,2", "1,770 runs; the most is 1,000"),
    ("--frames 200000 --swap 800M", "at most 928 MiB"), ("--swap 8", "give a size from 256K"),
    ("--swap lots", "such as 8M"), ("--disk-ms -1", "give a number from 0"),
    ("--policy opt", "must know the future"), ("--policy pff", "--alloc pff"),
    ("--policy best", "there are aged-clock,"), ("--policy lru-matrix --frames 100000", "at most"),
    ("--alloc global --policy wsclock", "local by nature"),
    ("--like linux --policy ws", "local by nature"), ("--like svr4 --alloc ws", "--alloc global"),
    ("--quota 10", "--alloc fixed"), ("--alloc fixed --quota 300", "only 256 frames"),
    ("--free-low 9 --free-high 8", "low mark"), ("--load-control maybe", "on or off"),
    ("--icount 12", "off"), ("--timeout soon", "--timeout soon"), ("--frams 64", "--frams"),
    ("--add nonesuch", "no such file"), ("--add .", "folder"), ("--qemu '", "--qemu"),
    ("--plot x.gif", ".png"), ("--plot nowhere/x.png", "no folder")])
def test_a_wrong_option_is_named_and_nothing_runs(words, complaint):
    done = clockhand("run", *words.split(), "echo ran")
    assert (done.returncode, done.stdout) == (2, b"")
    assert complaint in done.stderr.decode() and b"Traceback" not in done.stderr


def test_a_command_line_has_a_limit():
    assert run("echo " + "x" * 65_000)["output"] == "x" * 65_000 + "\n"
    assert b"at most 65,536 bytes" in clockhand("run", "echo " + "x" * 66_000).stderr


@pytest.mark.parametrize("command", ["run", "debug", "demo", "sim", "translate", "quiz"])
def test_help_has_examples(command):
    done = clockhand(command, "--help")
    assert done.returncode == 0 and f"\n  clockhand {command}".encode() in done.stdout


def test_lists_run_every_combination_in_order():
    runs = run_all("thrash 40 10", frames="32,64", policy="fifo,wsclock")
    assert [(each["options"]["frames"], each["options"]["policy"]) for each in runs] == [
        (32, "fifo"), (32, "wsclock"), (64, "fifo"), (64, "wsclock")]
    alone = run("thrash 40 10", frames=32, policy="wsclock")
    assert {**runs[1], "stderr": ""} == {**alone, "stderr": ""}


def test_a_list_gives_one_table_a_picture_and_the_first_failure(tmp_path):
    done = clockhand("run", "--swap", "8M,256K", "--plot", tmp_path / "x.png", "thrash 100 1")
    head, *rows = done.stdout.decode().splitlines()
    assert head.split()[:2] == ["swap", "status"]
    assert [row.split()[:2] for row in rows] == [["8M", "0"], ["256K", "3"]]
    assert done.returncode == 3 and b"swap 256K: pid 2: no memory" in done.stderr
    assert (tmp_path / "x.png").read_bytes().startswith(b"\x89PNG")


def test_the_kernel_itself_refuses_a_policy_that_needs_the_future():
    done = clockhand("run", "--qemu", "-append policy=opt", "true")
    assert done.returncode == 2 and b"must know the future" in done.stderr


def test_make_runs_again_whenever_a_source_or_a_product_has_changed(tmp_path, monkeypatch):
    from tools.clockhand.base import tree

    source, product, log = tmp_path / "any/a.c", tmp_path / "build/product", tmp_path / "log"
    for path in (source, product):
        path.parent.mkdir()
    source.touch()
    (tmp_path / "Makefile").write_text(
        "build/product: $(wildcard any/*.c) any/.\n\techo made >>log; touch $@\n")
    monkeypatch.setattr(tree, "ROOT", tmp_path)
    changes = [lambda: None, lambda: source.write_text("edited"), source.with_name("b.c").touch,
               source.unlink, product.unlink]
    for count, change in enumerate(changes, 1):
        change()
        tree.rebuild(product)
        tree.rebuild(product)
        assert len(log.read_text().split()) == count
        for path in tmp_path.rglob("*"):  # so that the next change is later, whatever the clock
            os.utime(path, (count, count))


def test_a_dying_emulator_is_125():
    done = clockhand("run", "--qemu", "-no-such-option", "true")
    assert done.returncode == 125 and b"-no-such-option" in done.stderr


def emulators_of(folder):
    """Those whose log lies in FOLDER."""
    found = []
    for link in Path("/proc").glob("[0-9]*/fd/2"):
        with contextlib.suppress(OSError):
            if os.readlink(link).startswith(str(folder)):
                found.append(link)
    return found


def heed_signals():
    """The tests themselves may be running in the background, or under nohup."""
    for number in SIGNALS:
        signal.signal(number, signal.SIG_DFL)


@contextlib.contextmanager
def leaving_nothing_behind(folder, *words, **keywords):
    keywords.setdefault("stdout", subprocess.PIPE)
    keywords.setdefault("preexec_fn", heed_signals)
    with subprocess.Popen([CLOCKHAND, "run", *words], stdin=subprocess.DEVNULL,
                          stderr=subprocess.PIPE, env={**os.environ, "TMPDIR": str(folder)},
                          **keywords) as launcher:
        try:
            yield launcher
            assert b"Traceback" not in launcher.stderr.read()
        finally:
            launcher.kill()
    assert not emulators_of(folder) and not list(folder.iterdir())


@pytest.mark.parametrize("number", SIGNALS)
@pytest.mark.parametrize("frames", ["64", "64-72"])
def test_a_signal_ends_everything(tmp_path, number, frames):
    with leaving_nothing_behind(tmp_path, "--frames", frames, ENDLESS) as launcher:
        wait_until(lambda: emulators_of(tmp_path))
        launcher.send_signal(number)
        assert launcher.wait(60) == 128 + number


def test_a_signal_ends_it_whichever_thread_gets_it(tmp_path):
    with leaving_nothing_behind(tmp_path, "--frames", "64,65", ENDLESS) as launcher:
        wait_until(lambda: emulators_of(tmp_path))
        others = {int(name) for name in os.listdir(f"/proc/{launcher.pid}/task")} - {launcher.pid}
        os.kill(max(others), signal.SIGTERM)
        assert launcher.wait(60) == 128 + signal.SIGTERM


def test_a_signal_that_comes_while_a_folder_is_being_made_leaves_none(tmp_path):
    script = """
import os, signal, tempfile, time
from tools.clockhand.base import cleanup

def make_slowly(make=tempfile.mkdtemp, **where):
    name = make(**where)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(0.2)
    return name

tempfile.mkdtemp = make_slowly
cleanup.watch_signals()
with cleanup.folder():
    pass
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, timeout=60,
                          env={**os.environ, "TMPDIR": str(tmp_path)}, preexec_fn=heed_signals)
    assert done.returncode == 128 + signal.SIGTERM and not list(tmp_path.iterdir())


def test_under_nohup_a_hangup_does_not_end_it():
    with subprocess.Popen(["nohup", CLOCKHAND, "run", "echo started; cat"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as launcher:
        assert launcher.stdout.readline() == b"started\n"
        launcher.send_signal(signal.SIGHUP)
        assert launcher.communicate(b"still here\n", 60)[0] == b"still here\n"
        assert launcher.returncode == 0


def test_even_sigkill_leaves_no_emulator(tmp_path):
    with subprocess.Popen([CLOCKHAND, "run", ENDLESS], stdout=subprocess.PIPE,
                          stdin=subprocess.DEVNULL,
                          env={**os.environ, "TMPDIR": str(tmp_path)}) as launcher:
        assert launcher.stdout.readline() == b"started\n" and emulators_of(tmp_path)
        launcher.kill()
    wait_until(lambda: not emulators_of(tmp_path))


def test_a_timeout_is_124_and_keeps_the_output(tmp_path):
    with leaving_nothing_behind(tmp_path, "--json", "--timeout", "6", ENDLESS) as launcher:
        result = json.load(launcher.stdout)
        assert (launcher.wait(), result["status"], result["output"]) == (124, 124, "started\n")


def test_a_closed_pipe_ends_it(tmp_path):
    with leaving_nothing_behind(tmp_path, "vmstat 0.001") as launcher:
        launcher.stdout.readline()
        launcher.stdout.close()
        assert launcher.wait(60) == 128 + signal.SIGPIPE


@pytest.mark.parametrize("stream", [1, 2])
@pytest.mark.parametrize("words, status", [(["run", "echo said; false"], 1),
                                           (["sim", "--plot", "plot.svg", "1 2 1"], 0)])
def test_a_closed_output_is_discarded(tmp_path, stream, words, status):
    done = clockhand(*words, cwd=tmp_path, preexec_fn=lambda: os.close(stream))
    assert done.returncode == status and b"Traceback" not in done.stderr
    assert bool(done.stdout) == (stream != 1)


def test_a_full_disk_is_reported(tmp_path):
    with open("/dev/full", "wb") as full, \
            leaving_nothing_behind(tmp_path, ENDLESS, stdout=full) as launcher:
        assert launcher.wait(60) == 125
        assert b"No space left" in launcher.stderr.read()


def test_a_good_file_is_not_replaced_by_half_of_one(tmp_path):
    from tools.clockhand.base import files
    from tools.clockhand.base.errors import Failure

    good = tmp_path / "plot.png"
    good.write_text("good")
    with pytest.raises(Failure, match="No space left"), files.replacing(good) as draft:
        draft.write_text("ha")
        raise OSError(28, "No space left on device")
    assert good.read_text() == "good" and list(tmp_path.iterdir()) == [good]
