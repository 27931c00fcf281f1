"""`make install`, `make deb` and `make CC=clang`, from a clone that is then deleted."""
import os
import pwd
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.support import needs
from tests.support.guest import CLOCKHAND, ROOT, TIME_LIMIT
from tools.clockhand import VERSION
from tools.clockhand.base.errors import Failure
from tools.clockhand.commands.main import COMMANDS
from tools.package import completion, help_text, install, manual

MINE = '#include <stdio.h>\nint main(void)\n{\n    printf("mine says %d\\n", 6 * 7);\n}\n'
USER = pwd.getpwnam("nobody") if os.geteuid() == 0 else pwd.getpwuid(os.geteuid())
AS_USER = dict(user=USER.pw_uid, group=USER.pw_gid, extra_groups=[]) if os.geteuid() == 0 else {}
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if name not in ("CC", "MAKEFLAGS", "MFLAGS", "MAKELEVEL")}


def output(*command, env=ENVIRONMENT, **keywords):
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                          timeout=3 * TIME_LIMIT, env=env, **keywords)
    assert done.returncode == 0, (command, done.stdout, done.stderr)
    return done.stdout


@pytest.fixture
def open_folder():
    """Unlike tmp_path, one that other users may enter."""
    with tempfile.TemporaryDirectory(prefix="clockhand-") as name:
        os.chmod(name, 0o755)
        yield Path(name)


def files_in(folder):
    return {path: path.lstat().st_mtime_ns for path in folder.rglob("*")}


def names_in(relations):
    return re.findall(r"(?:^|[,|])\s*([a-z0-9][a-z0-9+.-]+)", relations)


def link_programs(packages, folder):
    """Fills FOLDER with the programs of a system that has only PACKAGES, and what they need."""
    listing = output("dpkg-query", "-W", "-f",
                     "${Package}\t${Essential}\t${binary:Package}\t${Depends},${Pre-Depends}\n")
    known = {name: rest for name, *rest in (line.split("\t") for line in listing.splitlines())}
    present = set()
    wanted = [*packages, *(name for name in known if known[name][0] == "yes")]
    while wanted:
        if (name := wanted.pop()) in known and name not in present:
            present.add(name)
            wanted += names_in(known[name][2])
    folder.mkdir()
    paths = output("dpkg-query", "-L", *(known[name][1] for name in present))
    for name, path in {match[1]: match[0] for match in
                       re.finditer(r"^(?:/usr)?/bin/([^/\n]+)$", paths, re.MULTILINE)}.items():
        (folder / name).symlink_to(path)
    return folder


def command_at(prefix, work, programs):
    environment = {"PATH": f"{prefix / 'bin'}:{programs}", "HOME": str(work), "LANG": "C.UTF-8"}
    return lambda *words: output("clockhand", *words, cwd=work, env=environment, **AS_USER)


def check_commands(clockhand):
    assert clockhand("--version") == f"clockhand {VERSION}\n"
    assert "data intact" in clockhand("demo", "cow")
    assert clockhand("run", "--add", "mine.c", "mine") == "mine says 42\n"
    assert '"faults": 3' in clockhand("sim", "--json", "--frames", "2", "1 2 1 3")
    assert "Answer 8: access-time" in clockhand("quiz", "--answers")
    shown = clockhand("debug", "echo hi", "--", "-batch", "-ex", "list fault_handle",
                      "-ex", "break main", "-ex", "continue", "-ex", "list")
    assert "region_find(" in shown and "int main(int argc" in shown


def build_with_clang(checkout, prefix):
    def make(*words):
        return output("make", "-j2", *words, cwd=checkout)

    def made_by_clang(path):
        return b"clang version" in (checkout / "build" / path).read_bytes()

    make("CC=gcc", "build/kernel/kernel/process/elf.c.o")
    assert not made_by_clang("kernel/kernel/process/elf.c.o")
    make("CC=clang")
    make("install", f"PREFIX={prefix}")
    make("deb")
    output(checkout / "clockhand", "run", "true", env={**ENVIRONMENT, "CC": "gcc"})
    assert all(map(made_by_clang, ["kernel/kernel/process/elf.c.o", "debug/kernel.elf", "user/sh",
                                   "clockhand-sim"]))

    make("install", f"DESTDIR={checkout / 'staged'}", "PREFIX=/opt/x")
    assert (checkout / "staged/opt/x/bin/clockhand").exists()
    make("uninstall", f"DESTDIR={checkout / 'staged'}", "PREFIX=/opt/x")
    assert all(path.is_dir() for path in files_in(checkout / "staged"))


def check_dependencies(home, depends, recommends):
    text = "\n".join(path.read_text() for path in home.rglob("*.py"))
    modules = set(re.findall(r"^ *(?:import (\w+)|from (\w+)[\w.]* import)", text, re.MULTILINE))
    others = set(map("".join, modules)) - {*sys.stdlib_module_names, "gdb"}
    others = {"pyelftools" if name == "elftools" else name for name in others}
    assert others == {name.removeprefix("python3-") for name in depends if "python3-" in name}
    declared = re.search(r"(?m)^dependencies = (.*)", (ROOT / "pyproject.toml").read_text())[1]
    assert others == set(re.findall(r'"(\w+)', declared))
    named = set(re.findall(r"install the packages? ([a-z][a-z0-9-]+)", text)) - {"make", "gnu-efi"}
    named |= set(re.findall(r'need_program\([^,]+, "([^"]+)"', text))
    assert named <= {*depends, *recommends}


def check_installed(open_folder, moved, package):
    unpacked, work = open_folder / "unpacked", open_folder / "my work, week 1"
    depends, recommends = (names_in(output("dpkg-deb", "--field", package, field))
                           for field in ("Depends", "Recommends"))
    output("dpkg-deb", "--extract", package, unpacked)
    work.mkdir()
    (work / "mine.c").write_text(MINE)
    for path in (work, *moved.rglob("*")):  # so that a write into the tree would succeed
        os.lchown(path, USER.pw_uid, -1)
    before = files_in(moved)

    least = link_programs(depends, open_folder / "least")
    most = link_programs(depends + recommends, open_folder / "most")
    for prefix in (moved, unpacked / "usr"):
        check_commands(command_at(prefix, work, least))
    clockhand = command_at(moved, work, most)
    clockhand("run", "--report", "report.html", "cow")
    assert "<script" in (work / "report.html").read_text()
    assert clockhand("run", "--boot", "uefi", "echo uefi") == "uefi\n"
    if needs.HAS_BOCHS:
        packaged = command_at(unpacked / "usr", work, most)
        assert packaged("run", "--emulator", "bochs", "echo b") == "b\n"
    clockhand = command_at(moved, work, os.environ["PATH"])  # `cc` and `awk` are in no package
    clockhand("lab", "start", "arc", "lab")
    shutil.copyfile(ROOT / "mm/policy/arc.c", work / "lab/mm/policy/arc.c")
    assert clockhand("lab", "grade", "arc", "lab").endswith("Score: 100/100\n")
    assert files_in(moved) == before
    check_dependencies(unpacked / "usr" / install.HOME, depends, recommends)
    assert "--frames N" in output("man", "-M", unpacked / "usr/share/man", "clockhand")


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="it installs from a clone")
def test_an_ordinary_user_runs_what_was_installed(open_folder):
    checkout, moved = open_folder / "checkout", open_folder / "moved, here"
    output("git", "clone", "--quiet", ROOT.as_uri(), checkout)
    build_with_clang(checkout, open_folder / "it's a prefix")
    (package,) = (checkout / "build").glob("*.deb")
    package = package.rename(open_folder / package.name)
    shutil.rmtree(checkout)
    check_installed(open_folder, (open_folder / "it's a prefix").rename(moved), package)


def test_a_folder_that_make_install_did_not_make_is_left_alone(tmp_path):
    (tmp_path / install.HOME).mkdir(parents=True)
    (tmp_path / install.HOME / "homework.c").touch()
    for attempt in (lambda: install.install(tmp_path, []), lambda: install.uninstall(tmp_path)):
        with pytest.raises(Failure, match="left alone"):
            attempt()
    assert (tmp_path / install.HOME / "homework.c").exists()


@pytest.fixture(scope="module")
def helps():
    return {name: help_text.ask(CLOCKHAND, name) for name in COMMANDS}


def test_the_man_page_has_every_word_of_every_help(helps, tmp_path):
    (tmp_path / "page.1").write_text(manual.write(help_text.ask(CLOCKHAND), helps))
    page = subprocess.run(["man", "--warnings", "-l", tmp_path / "page.1"], capture_output=True,
                          text=True, env={**os.environ, "MANWIDTH": "400", "LC_ALL": "C.UTF-8"})
    assert page.stderr == ""
    for name in COMMANDS:
        said = output(CLOCKHAND, name, "--help", env={**ENVIRONMENT, "COLUMNS": "999"})
        words = {word.rstrip(":") for word in said.lower().split()[1:]}
        assert words <= {word.rstrip(":") for word in page.stdout.lower().split()}


def test_completion(helps):
    def offered(*words):
        call = ('COMP_WORDS=(clockhand "$@") COMP_CWORD=$#\n'
                '_clockhand clockhand "${COMP_WORDS[$#]}" "${COMP_WORDS[$# - 1]}"\n'
                'echo "${COMPREPLY[@]}"')
        return output("bash", "-c", completion.write(helps) + call, "bash", *words).split()

    assert offered("de") == ["demo", "debug"]
    assert offered("run", "--fr") == ["--frames", "--free-high", "--free-low"]
    assert offered("run", "--boot", "grub,u") == ["grub,uefi", "grub,uefi32"]
    assert offered("debug", "--emulator", "=") == ["qemu", "bochs"]
    assert offered("sim", "--policy", "=", "o") == ["opt"]
    assert offered("run", "--policy", "o") == []
    assert offered("lab", "start", "c") == ["clock", "cow"]
    assert offered("demo", "bel") == ["belady"]
    assert offered("quiz", "fits", "t") == ["translation", "table-size"]
    assert offered("quiz", "--seed", "") == []
    assert offered("demo", "--plot", "") == offered("run", "--add", "") == []  # so, files


def test_make_demo_needs_nothing_for_booting_or_packaging(tmp_path):
    """With no apt-get, install-packages lists the packages."""
    listed = subprocess.run([shutil.which("bash"), ROOT / "tools/install-packages", "demo"],
                            env={"PATH": str(tmp_path)}, capture_output=True, text=True).stderr
    planned = output("make", "--dry-run", "--always-make", f"BUILD={tmp_path}", cwd=ROOT)
    assert "qemu-system-x86" in listed and "kernel.elf" in planned
    assert not re.search("efi|ovmf|grub|bochs|xorriso|mtools|dpkg|clang|multilib", listed)
    assert not re.search(r"uefi|/efi|mkrescue", planned)
