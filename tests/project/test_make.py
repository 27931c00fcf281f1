"""The make targets of everyday use, and the set-up on hosts that are not like this one."""
import os
import re
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pexpect
import pytest

from tests.support.guest import CLOCKHAND, ROOT, TIME_LIMIT
from tools.clockhand.base import host

ENVIRONMENT = {name: value for name, value in os.environ.items()
               if name not in ("CC", "CI", "V", "MAKEFLAGS", "MFLAGS", "MAKELEVEL")}


def execute(*command, cwd=ROOT, **variables):
    return subprocess.run(command, cwd=cwd, env={**ENVIRONMENT, **variables}, text=True,
                          stdin=subprocess.DEVNULL, capture_output=True, timeout=TIME_LIMIT)


def make(*words):
    done = execute("make", *words)
    assert done.returncode == 0, done.stderr
    return done.stdout


def script(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def test_help_lists_the_targets_of_every_makefile():
    listed = re.findall(r"(?m)^  (\S+) +\S", make("help"))
    assert {"all", "demo", "run", "qemu", "qemu-nox", "test", "iso", "install"} <= set(listed)
    assert len(listed) == len(set(listed))


def test_a_build_prints_a_short_line_or_the_command_or_nothing(tmp_path):
    target = tmp_path / "kernel/kernel/base/clock.c.o"
    words = ["--always-make", f"BUILD={tmp_path}", str(target)]
    assert make(*words) == f"  CC    {target}\n"
    assert "-c kernel/base/clock.c" in make("V=1", *words)
    assert make("-s", *words) == ""


def test_run_passes_its_arguments_on():
    assert make("-s", "run", "ARGS=--frames 32 'echo a  b'") == "a b\n"


def test_exit_ends_a_plain_qemu():
    command = ["--foreground", "120", "make", "qemu-nox", "OPTIONS=frames=48 policy=clock"]
    with pexpect.spawn("timeout", command, cwd=ROOT, env=ENVIRONMENT, timeout=120) as terminal:
        terminal.expect(r"qemu-system-i386 .*-nic none .*'frames=48 policy=clock'")
        terminal.expect_exact("$ ")
        terminal.sendline("exit")
        terminal.expect(pexpect.EOF)
    assert terminal.exitstatus == 0


def plan_with(folder, version, machine):
    """The commands of a build by a compiler called cc, which describes itself so."""
    compiler = script(folder / "cc", f'[ "$1" = --version ] && echo "{version}" || echo {machine}')
    return make("--dry-run", "V=1", f"BUILD={folder}/build", f"CC={compiler}")


def test_on_arm_only_the_guest_is_made_by_the_cross_tools(tmp_path):
    plan = plan_with(tmp_path, "cc (Debian 12.2.0)", "aarch64-linux-gnu")
    assert re.search(r"(?m)^i686-linux-gnu-gcc .* kernel/main.c", plan)
    assert re.search(rf"(?m)^{tmp_path}/cc .* tools/sim/main.c", plan)
    assert set(re.findall(r"(?m)^(\S*)\b(?:ld|ar|nm) ", plan)) == {"i686-linux-gnu-"}


def test_clang_is_known_under_any_name(tmp_path):
    plan = plan_with(tmp_path, "Apple clang version 15.0.0", "arm64-apple-darwin23.0.0")
    assert re.search(r"--target=i386-elf .* kernel/main.c", plan)
    assert not re.search("i686-linux-gnu|-m32|-fuse-ld", plan)


def test_on_arm_the_launcher_uses_the_cross_tools(monkeypatch, tmp_path):
    monkeypatch.setattr(os, "uname", lambda: SimpleNamespace(machine="aarch64"))
    monkeypatch.setenv("PATH", str(tmp_path))
    for name in ("gcc", "gdb"):
        script(tmp_path / name, "")
    assert (host.guest_compiler(), host.debugger_name()) == (None, "gdb")
    compiler, _ = (script(tmp_path / name, "") for name in ("i686-linux-gnu-gcc", "gdb-multiarch"))
    assert (host.guest_compiler(), host.debugger_name()) == (str(compiler), "gdb-multiarch")


def installed_by(folder, purpose, machine="x86_64", lacking="nothing", has="nothing"):
    """What install-packages asks of an apt that is only acted, and what it tells the user."""
    script(folder / "uname", f"echo {machine}")
    script(folder / "sudo", 'exec "$@"')
    script(folder / "dpkg-query", f'case $4 in {lacking}) ;; {has}) echo installed ;; esac')
    script(folder / "apt-cache", f'case $2 in {lacking}) ;; *) echo "Candidate: 1" ;; esac')
    script(folder / "apt-get", 'echo "$@"')
    done = execute(ROOT / "tools/install-packages", purpose, PATH=f"{folder}:{os.environ['PATH']}")
    assert done.returncode == 0, done.stderr
    return set(done.stdout.split()), done.stderr


def test_on_arm_make_demo_installs_the_cross_tools(tmp_path):
    packages, _ = installed_by(tmp_path, "demo", machine="aarch64")
    assert {"gcc-i686-linux-gnu", "libc6-dev-i386-cross", "gdb-multiarch"} <= packages
    assert "gcc-multilib" not in installed_by(tmp_path, "test", machine="aarch64")[0]
    assert "gcc-i686-linux-gnu" not in installed_by(tmp_path, "test")[0]


def test_a_package_that_the_system_lacks_stops_nothing(tmp_path):
    packages, said = installed_by(tmp_path, "test", lacking="ovmf-ia32")
    assert {"ovmf", "bochs"} <= packages and "ovmf-ia32" not in packages
    assert "does not offer ovmf-ia32" in said
    assert installed_by(tmp_path, "test", lacking="ovmf-ia32", has="*")[0] == set()


@pytest.mark.parametrize("skipping", ["def test_it(): pytest.skip('no Bochs')",
                                      "pytest.importorskip('absent', reason='no Bochs')"])
def test_a_skip_fails_only_in_ci(tmp_path, skipping):
    shutil.copy(ROOT / "tests/conftest.py", tmp_path)
    (tmp_path / "test_it.py").write_text(f"import pytest\n{skipping}\n")
    (tmp_path / "test_other.py").write_text("def test_other(): pass\n")
    command = [sys.executable, "-m", "pytest"]
    in_ci = execute(*command, cwd=tmp_path, CI="true")
    assert in_ci.returncode != 0 and "no Bochs" in in_ci.stdout
    assert execute(*command, cwd=tmp_path).returncode == 0


def test_an_old_python_hands_over_to_a_newer_one_or_says_what_is_needed(tmp_path):
    as_if_old = ("import runpy, sys; sys.version_info = (3, 9, 6); sys.executable = 'old';"
                 "sys.argv = sys.argv[1:]; runpy.run_path(sys.argv[0])")
    command = [sys.executable, "-c", as_if_old, CLOCKHAND, "--version"]
    script(tmp_path / "python3", "exit 1")
    done = execute(*command, PATH=str(tmp_path))
    assert done.returncode == 125 and "Python 3.10 or later is needed" in done.stderr
    (tmp_path / "python3.12").symlink_to(sys.executable)
    assert execute(*command, PATH=str(tmp_path)).stdout.startswith("clockhand ")
