"""Debugging programs whose pages come from files: libraries, mapped files, and initial data."""
import re

import pytest
from tests.support import libraries
from tests.support.debugger import debug, functions, value


@pytest.mark.parametrize("flags, options", [(["-fPIE", "-pie"], {}),
                                            (["-fno-pie", "-no-pie"], {"optimized": True})],
                         ids=["pie", "fixed"])
def test_breakpoints_backtraces_and_variables_in_libraries(tmp_path, flags, options):
    said = debug("host", "break _dl_debug_state", "continue", "delete", "break twice",
                 "break plugged", "continue", "print calls", "continue", "print bonus", "continue",
                 "backtrace", "print calls + 0", "finish", 'print strlen("abc") + total',
                 "vm pages", "delete", "break printf", "continue", "bt", "print bonus + 0",
                 "vm check", "continue", add=libraries.build(tmp_path, *flags), **options)
    assert "_dl_debug_state" in said.all("continue")[0]
    assert [value(said[f"print {each}"]) for each in ("calls", "bonus", "calls + 0")] == [
        "40", "5", "41"]
    assert functions(said["backtrace"]) == ["twice", "plugged", "main"]
    assert "= 200" in said["finish"] and value(said['print strlen("abc") + total']) == "24"
    assert re.search(r"^I 0x\w+, 1 page: plugin.so from page 1, read", said["vm pages"], re.M)
    assert "lib/libc.so.6 from page 0" in said["vm pages"] and "runs in I-space" in said["vm pages"]
    assert functions(said["bt"]) == ["printf", "main"]
    assert 'No symbol "bonus"' in said["print bonus + 0"]
    assert said["vm check"] == "All rules hold.\n" and libraries.OUTPUT in said.text


def test_next_and_a_watch_outlast_dlopen_and_dlclose(tmp_path):
    said = debug("host", "tbreak host.c:8", "continue", "watch total", "next", "continue",
                 "continue", add=libraries.build(tmp_path))
    assert said["next"].splitlines()[-1].startswith("9\t")
    assert re.findall(r"New value = (\d+)", said.text) == ["226", "227"]


def test_one_library_at_two_addresses_has_one_frame():
    said = debug("uselib 100 & uselib 100", "break library_sum", "continue", "continue",
                 "backtrace", "delete", "vm break fault pid 3 page 0x20304000", "continue",
                 "vm frames")
    assert len(set(re.findall(r'"pid (\d) \(uselib\)" hit', said.text))) == 2
    assert functions(said["backtrace"])[-2:] == ["library_sum", "main"]
    (pages,) = re.findall(r"^\d+ +2 +clean +file +- +(.*0x20201000.*)", said["vm frames"], re.M)
    assert sorted(pages.split(", ")) == ["text of pid 2 (uselib) I 0x20201000",
                                         "text of pid 3 (uselib) I 0x20301000"]


DATA = """\
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
int seen[3072] = {[1500] = 1}, unseen[3072] = {[1500] = 2};
char *shared;
void stop(void) {}
int main(void)
{
    shared = mmap(0, 8192, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    mlock(shared, 1);
    if (seen[1500])
        stop();
    if (fork() == 0)
        stop(), _exit(0);
    wait(0);
    printf("seen %d %d\\n", seen[1500], shared[0]);
}
"""


def test_set_var_changes_one_process_and_never_the_file(tmp_path):
    (tmp_path / "data.c").write_text(DATA)
    said = debug("data; data", "break stop", "continue", "vm print seen[1500]",
                 "set var seen[1500] = 7", "set var shared[0] = 9", "vm check",
                 "vm print unseen[1500]", "set var unseen[1500] = 8", "vm print *shared", "vm swap",
                 "continue", "set var seen[1500] = 6", "delete", "continue",
                 add=tmp_path / "data.c", check=True)
    assert re.search(r"is in frame \d+\n", said["vm print seen[1500]"])
    assert said["set var seen[1500] = 7"] == "" and said["vm check"] == "All rules hold.\n"
    assert re.search(r"= 2\npage D 0x\w+ is in its file\n", said["vm print unseen[1500]"])
    assert "in its file, which is not this process's alone" in said.text
    assert "which another process or a file needs too" in said.text
    assert ", locked\n" in said["vm print *shared"] and "page 1 of shared memory" in said["vm swap"]
    assert re.findall(r"^seen .*", said.text, re.M) == ["seen 7 9", "seen 1 0"] and said.status == 0
