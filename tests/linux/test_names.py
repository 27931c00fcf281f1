"""The names that the kernel takes from the boot archive."""
import pytest

from tools.clockhand.base import tree
from tools.clockhand.machine import session, settings
from tools.clockhand.machine.job import Job

FILE, FOLDER, LINK = 0o100555, 0o40755, 0o120777


def member(path, contents="", mode=FILE, inode=0, links=1):
    fields = (inode, mode, 0, 0, links, 0, len(contents), 0, 0, 0, 0, len(path) + 1, 0)
    header = "070701" + "".join(f"{field:08x}" for field in fields) + path + "\0"
    return header + "\0" * (-len(header) % 4) + contents + "\0" * (-len(contents) % 4)


@pytest.fixture
def boot_with(monkeypatch, tmp_path):
    programs = tree.PROGRAMS.read_bytes()

    def boot(members, line, *for_qemu):
        (tmp_path / "all").write_bytes(programs + "".join(members).encode("latin-1"))
        monkeypatch.setattr(tree, "PROGRAMS", tmp_path / "all")
        return session.run(Job(settings.complete(), line, qemu_arguments=for_qemu))
    return boot


def test_links_lead_through_folders_that_no_member_names(boot_with):
    result = boot_with([
        member("usr/lib/a", "hidden"), member("lib", "usr/lib", LINK), member("lib", mode=FOLDER),
        member("./lib/a", "a "), member("usr/bin/b", "../../lib/./a", LINK), member("proc", "mine"),
    ], "cat /usr/bin/b lib/../bin/b ../usr/lib/a proc; ls lib")
    assert (result.status, result.output) == (0, b"a a a minea\n")


def test_hard_links_are_one_file(boot_with):
    code = tree.PROGRAMS.with_name("user").joinpath("cat").read_bytes().decode("latin-1")
    result = boot_with([member("one", inode=5, links=2), member("two", code, inode=5, links=2)],
                       "one /proc/self/maps >a; two /proc/self/maps >b; cat a b")
    lines = result.output.splitlines()
    assert b"--xp" in lines[0] and lines[:len(lines) // 2] == lines[len(lines) // 2:]


def test_thousands_of_files(boot_with):
    result = boot_with([member(f"many/{number}", str(number)) for number in range(10_000)],
                       "cat many/9999; ls many")
    assert result.output.decode() == "9999" + "".join(sorted(f"{n}\n" for n in range(10_000)))


@pytest.mark.parametrize("members, problem", [
    ([member("a/b"), member("a")], "is both a folder and a file: a"),
    ([member("a", "a", LINK), member("a/b")], "circle of symbolic links: a/b"),
    ([member("x" * 256)], "too long"),
    ([member("again")] * 40_000, "cannot hold the names of all the files"),
], ids=["folder", "circle", "long", "many"])
def test_an_archive_that_cannot_be_loaded_is_refused(boot_with, members, problem):
    result = boot_with(members, "true", "-m", "80")
    assert result.status == 2 and problem in "".join(result.messages)
