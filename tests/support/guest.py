"""Runs ./clockhand as a user would, for the tests."""
import json
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CLOCKHAND = ROOT / "clockhand"
BUILD = ROOT / "build"
TEST_PROGRAMS = BUILD / "test-programs"

# Above --timeout's default, so that the launcher's own limit is the one that counts.
TIME_LIMIT = 300


def flags(options):
    """frames=64 is --frames 64, check=True is --check, and a list repeats its option."""
    words = []
    for key, value in options.items():
        flag = "--" + key.replace("_", "-")
        if value is True:
            words.append(flag)
        else:
            for each in value if isinstance(value, list) else [value]:
                words += [flag, str(each)]
    return words


def clockhand(*words, stdin=b"", command=CLOCKHAND, **keywords):
    """The finished process, with its streams as bytes."""
    return subprocess.run([command, *map(str, words)], input=stdin, capture_output=True,
                          timeout=TIME_LIMIT, **keywords)


def run_all(line, stdin=b"", command=CLOCKHAND, **options):
    """The JSON of each run, with what went to standard error under "stderr"."""
    done = clockhand("run", "--json", *flags(options), line, stdin=stdin, command=command)
    runs = [json.loads(each) for each in done.stdout.splitlines()]
    assert runs, done.stderr.decode()
    return [{**each, "stderr": done.stderr.decode(errors="replace")} for each in runs]


def run(line, **options):
    (result,) = run_all(line, **options)
    return result


def assert_clean(result, status=0):
    """It ended as expected, by itself, and left nothing behind."""
    assert result["status"] == status, (result["options"], result["stderr"])
    assert (result["leaked_frames"], result["leaked_slots"]) == (0, 0), result["options"]
    return result


def run_clean(line, status=0, **options):
    return assert_clean(run(line, **options), status)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "waited a minute in vain"
        time.sleep(0.05)


def process(result, command):
    """The one process whose command starts so."""
    (found,) = [each for each in result["processes"] if each["command"].startswith(command)]
    return found
