"""The watchers on pages of files, libraries, frames that are shared, and locked pages."""
import json
import re

from tests.support import libraries
from tests.support.guest import run_clean

LOCKER = """\
#include <sys/mman.h>
int main(void)
{
    char *page = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return mlock2(page, 4096, MLOCK_ONFAULT) || (*page = 0);
}
"""


def trace_of(path, name):
    return [each["args"] for each in json.loads(path.read_text())["traceEvents"]
            if each["name"] == name]


def test_a_page_of_a_file_is_never_said_to_be_in_a_slot(tmp_path):
    result = run_clean("mapfile libsum.so", frames=16, swap="256K", explain=True,
                       trace=tmp_path / "t")
    assert result["stderr"].count("it is clean and its file has a copy") > 20
    assert all(int(slot) <= 64 for slot in re.findall(r"slot (\d+)", result["stderr"]))
    reads = trace_of(tmp_path / "t", "major_fault")
    assert sum(each.get("in_file", False) for each in reads) == (result["text_loads"]
                                                                 + result["file_loads"])
    assert all(each["slot"] <= 64 for each in reads + trace_of(tmp_path / "t", "evict"))


def test_a_page_found_in_a_frame_names_who_has_that_frame(tmp_path):
    said = run_clean("uselib 400 & uselib 400 & sleep 0.7; uselib 1", explain_pid=5,
                     trace=tmp_path / "t", report=tmp_path / "r")["stderr"]
    assert len(re.findall(r"I:0x205\w\w .* a frame holds it already, for the code of pid [23]\n",
                          said)) >= 40
    assert "(library_sum+0x0 in libsum.so)" in said
    assert "it is code, in the library libsum.so" in (tmp_path / "r").read_text()
    assert [each["file"] for each in trace_of(tmp_path / "t", "library")] == ["libsum.so"] * 3
    assert trace_of(tmp_path / "t", "own_i_space")


def test_functions_of_a_moved_program_and_of_its_libraries_are_named(tmp_path):
    said = run_clean("host", add=libraries.build(tmp_path, "-fPIE", "-pie"), explain=True)["stderr"]
    assert "(_start+0x0)" in said and re.search(r"\(\w+\+0x0 in libc.so.6\)", said)
    assert {"ld-linux.so.2", "libtwice.so", "plugin.so"} < set(
        re.findall(r"it is code, in the library (\S+)", said))


def test_a_locked_page_is_not_called_pinned(tmp_path):
    (tmp_path / "locker.c").write_text("#define _GNU_SOURCE\n" + LOCKER)
    said = run_clean("locker", add=tmp_path / "locker.c", explain=True)["stderr"]
    assert said.count("the program has locked its region") == 1 and "keeps faulting" not in said
