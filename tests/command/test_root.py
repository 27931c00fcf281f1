"""--root, and the libraries that --add brings along."""
import os
import shutil

import pytest

from tests.support import libraries
from tests.support.guest import BUILD, clockhand, run_clean
from tools.clockhand.base.errors import UsageError
from tools.clockhand.machine import guest_files


def tree(root, files):
    """A text that begins with -> is the target of a link."""
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        if text.startswith("->"):
            (root / name).symlink_to(text[2:])
        else:
            (root / name).write_text(text)
    return root


def test_roots_are_laid_over_each_other_and_links_stay_in_the_guest(tmp_path):
    outside = tree(tmp_path / "outside", {"secret": "the host's"})
    one = tree(tmp_path / "one", {"usr/share/a b": "1", "usr/share/b": "old",
                                  "share": "->usr/share", "out": f"->{outside}",
                                  "round": "->round", "c": "root's"})
    two = tree(tmp_path / "two", {"share/b": "2", "etc/b": "->/share/b", "bin/x": ""})
    shutil.copy(BUILD / "user/echo", two / "bin/say")
    os.mkfifo(two / "fifo")
    result = run_clean("cat 'share/a b' /usr/share/b etc/b c; cat out/secret round; say 4",
                       root=[one, two], add=tree(tmp_path, {"c": "3"}) / "c")
    assert result["output"] == "12234\n" and "fifo is neither a file nor a link" in result["stderr"]


@pytest.mark.parametrize("roots, complaint", [
    ([{"sh": ""}], "the name sh is taken"), ([{"a/b": ""}, {"a": ""}], "/a is a folder"),
    ([{"a": ""}, {"a/b": ""}], "/a is a file"), ([{}], "there is no such folder"),
    ([{"/".join(["n" * 204] * 5): ""}], "more than 1,022 bytes")])
def test_a_root_that_cannot_be_given_is_refused(tmp_path, roots, complaint):
    words = [f"--root={tree(tmp_path / str(number), each)}" for number, each in enumerate(roots)]
    done = clockhand("run", *words, "true")
    assert done.returncode == 2 and complaint in done.stderr.decode()


def test_thousands_of_names_fit_and_too_many_are_refused(tmp_path, monkeypatch):
    tree(tmp_path, {f"{number % 20}/{number}": str(number) for number in range(2000)})
    assert run_clean("cat 19/1999", root=tmp_path)["output"] == "1999"
    monkeypatch.setattr(guest_files, "MOST_NAMES", 2019)
    with pytest.raises(UsageError, match="at most 2,019"):
        guest_files.GuestFiles().add_root(tmp_path)


def test_add_brings_the_loader_and_libraries_or_names_what_is_missing(tmp_path):
    added = libraries.build(tmp_path)
    assert run_clean("host", add=added, check=True)["output"] == libraries.OUTPUT
    (tmp_path / "root/usr/lib").mkdir(parents=True)
    shutil.move(tmp_path / "libtwice.so", tmp_path / "root/usr/lib")
    done = clockhand("run", "--add", added[0], "host")
    assert done.returncode == 2 and b"it needs libtwice.so" in done.stderr
    assert run_clean("host", add=added, root=tmp_path / "root")["output"] == libraries.OUTPUT


@pytest.mark.parametrize("words", [[], ["../x"], ["a" * 201]])
def test_fetch_refuses_what_is_no_package_name(words):
    done = clockhand("fetch", *words)
    assert (done.returncode, done.stdout) == (2, b"") and done.stderr.startswith(b"clockhand: ")
