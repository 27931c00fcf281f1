"""Runs a Linux program under qemu-i386, which tells the tests what Clockhand must do with it."""
import re
import resource
import shlex
import shutil
import subprocess

from tests.support import guest

GLIBC_PROGRAMS = guest.BUILD / "glibc"


def linux(folder, line, stdin=b""):
    """Runs one command in FOLDER, with the environment and statuses of the guest's shell."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    done = subprocess.run([shutil.which("qemu-i386"), *shlex.split(line)], cwd=folder, input=stdin,
                          env={"PATH": "/"}, capture_output=True, timeout=guest.TIME_LIMIT)
    if done.returncode < 0:
        done.returncode = 128 - done.returncode
    done.stderr = re.sub(rb"qemu: uncaught target signal .*\n", b"", done.stderr)
    return done


def assert_same(folder, line, stdin=b"", **options):
    """With FOLDER's files, LINE gives Linux's bytes and status. Returns what Clockhand gave."""
    wanted = linux(folder, line, stdin)
    done = guest.clockhand("run", *guest.flags({"add": sorted(folder.iterdir()), **options}), line,
                           stdin=stdin)
    assert done.returncode == wanted.returncode, done.stderr.decode()
    assert done.stdout.split(b"\n") == wanted.stdout.split(b"\n")
    assert re.sub(rb"(?m)^(pid \d+ |-- ).*\n", b"", done.stderr) == wanted.stderr
    return done


def build(folder, source, *flags, compiler="gcc", name="mine"):
    """Compiles SOURCE as a user would, into FOLDER."""
    subprocess.run([compiler, *flags, "-x", "c++" if compiler == "g++" else "c", "-", "-o", name],
                   input=source.encode(), cwd=folder, check=True, timeout=guest.TIME_LIMIT)
    return folder / name
