"""Source-level debugging of programs that share addresses and are paged out."""
import re
import shutil
import subprocess

import pytest
from tests.support.debugger import debug, functions, line_of, value
from tests.support.guest import ROOT

VISIT = line_of(ROOT / "user/thrash.c", "cycle_visit(")

MINE = """\
#include <stdio.h>
int table[40][1024];
int total = 7;
int untouched[4096] = {[3000] = 42};
__attribute__((noinline)) int twice(int n)
{
    return 2 * n;
}
int main(void)
{
    for (int row = 0; row < 40; row++)
        table[row][5] = row;
    total += table[1][5];
    total += table[10][5];
    total += twice(table[20][5]);
    printf("total %d\\n", total);
    return *(volatile int *)0;
}
"""


@pytest.fixture
def mine(tmp_path):
    source = tmp_path / "a b,c" / "mine.c"
    source.parent.mkdir()
    source.write_text(MINE)
    return source


def stops(said):
    return re.findall(r'"pid (\d+) \((\w+)\)" hit', "".join(said))


@pytest.mark.parametrize("options", [{}, {"soft_bits": True}], ids=["hardware", "soft"])
def test_a_users_program_is_debugged_while_it_thrashes(mine, options):
    said = debug("echo first; mine", "break mine.c:13", "continue", "print untouched[3000]",
                 "vm print table[10][5]", "set var table[10][5] = 100", "next", "next", "step",
                 "backtrace", "finish", "continue", "print total", "continue",
                 add=mine, frames=16, policy="fifo", **options)
    assert stops([said.text]) == [("3", "mine")]
    assert value(said["print untouched[3000]"]) == "42"
    assert value(said["vm print table[10][5]"]) == "10"
    assert re.search(r"page D 0x\w+ is in slot \d+\n", said["vm print table[10][5]"])
    assert [each.split("\t")[0] for each in said.all("next")] == ["14", "15"]
    assert functions(said["backtrace"]) == ["twice", "main"]
    assert "Value returned is $3 = 40" in said["finish"]
    assert re.search(r"killing this program: .*null pointer\n.* main .*mine.c:17", said.text)
    assert value(said["print total"]) == str(7 + 1 + 100 + 40)
    assert said.status == 139


def test_a_name_stops_in_each_program_that_has_it_but_not_in_the_shell(mine):
    said = debug("echo first; mine", "break main", "continue", "continue", "backtrace", add=mine)
    assert "mine.c" in said["break main"]
    assert stops(said.all("continue")) == [("2", "echo"), ("3", "mine")]
    assert "mine.c:11" in said["backtrace"]


def test_a_breakpoint_stays_out_of_other_programs_at_its_address():
    said = debug("echo a; thrash 20 5; echo b", "break thrash.c:main", "break sh.c:main",
                 *["continue"] * 3)
    assert stops(said.all("continue")) == [("1", "sh"), ("3", "thrash")]
    assert "b\n" in said.all("continue")[2] and said.status == 0


def test_vm_program_narrows_breakpoints():
    said = debug("echo a; true; echo b", "break main", "vm program true", "continue", "continue",
                 "vm program nothing")
    assert stops(said.all("continue")) == [("3", "true")]
    assert "There is no program nothing" in said["vm program nothing"]


def test_next_and_finish_stay_in_their_process_among_copies():
    said = debug("thrash 30 10", "tbreak cycle_create", "continue", "print $_thread", "finish",
                 *["next"] * 3, "print $_thread + 0", "backtrace", copies=3, frames=16,
                 load_control="off")
    assert value(said["print $_thread"]) == value(said["print $_thread + 0"])
    assert "count = 30" in said["finish"]
    assert f"{VISIT}\t" in said["finish"] + said.all("next")[0]
    assert functions(said["backtrace"]) == ["main"]


def test_next_outlasts_breakpoints_that_do_not_stop():
    said = debug("thrash 20 3 & scan 20 3", f"tbreak thrash.c:{VISIT}", "continue",
                 "break fault_handle if address == 1", "break pages_allocate if count == 1", "next",
                 frames=16)
    assert said["next"].splitlines()[-1].startswith(f"{VISIT + 1}\t")


def test_a_step_enters_the_kernel_only_if_asked():
    said = debug("thrash 20 3", "break page_fill", "continue", "stepi 30", "print $cs", "continue",
                 "set step-into-traps on", "stepi 30", "print $cs + 0")
    assert (value(said["print $cs"]), value(said["print $cs + 0"])) == ("27", "8")


def test_a_backtrace_goes_through_traps():
    said = debug("thrash 20 3", "vm break fault page 0x10003000", "continue", "backtrace",
                 "vm process 1", "bt", "thread apply all where")
    through = functions(said["backtrace"])
    assert through[0] == "fault_handle"
    assert through[-4:] == ["<page fault>", "page_fill", "cycle_create", "main"]
    assert "<system call>" in functions(said["bt"]) and "user/sh.c" in said["bt"]
    assert "select this thread to see into thrash" in said["thread apply all where"]


def test_a_watch_belongs_to_its_process():
    said = debug("thrash 30 10", "tbreak cycle_visit", "continue",
                 "vm watch cycle->pages[3].words[2]", "continue", "continue",
                 copies=2, frames=16, load_control="off")
    first, second = (re.findall(r"value = (\d+)", each) for each in said.all("continue")[1:])
    assert first[0] != first[1] == second[0] != second[1]
    assert len(set(stops(said.all("continue")))) == 1


NAMESAKES = """\
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
int frames = 3;
struct { int read, frames; } counts = {4, 5};
void tell(const char *s)
{
    dprintf(1, "%zu letters\\n", strlen(s));
}
int main(void)
{
    tell("ab");
    tell("hello");
    if (fork() == 0)
        tell("child");
    wait(NULL);
}
"""


@pytest.fixture
def namesakes(tmp_path):
    (tmp_path / "namesakes.c").write_text(NAMESAKES)
    return tmp_path / "namesakes.c"


def test_in_a_program_names_are_the_programs(namesakes):
    shown = {"strlen(s)": "5", 'strcmp(s, "hello")': "0", "frames": "3",
             "(unsigned)&strlen < 0xc0000000": "1", "counts.read + counts.frames": "9",
             "settings.replacement.frames": "256"}
    said = debug("namesakes", "break tell if strlen(s) == 5", "continue",
                 *(f"print {expression}" for expression in shown), "print clock_now()", "delete",
                 "tbreak sys_write", "continue", "print frames.total", "print tell(0)",
                 "print (unsigned)&strlen > 0xc0000000", "continue", add=namesakes)
    assert {expression: value(said[f"print {expression}"]) for expression in shown} == shown
    assert "That function is the kernel's" in said["print clock_now()"]
    assert "That function is a program's" in said["print tell(0)"]
    assert value(said["print frames.total"]) == "256"
    assert value(said["print (unsigned)&strlen > 0xc0000000"]) == "1"
    assert said.text.count("5 letters") == 2 and said.status == 0


def test_names_are_the_programs_across_its_source_files(tmp_path):
    (tmp_path / "a.c").write_text("int current = 11; int suspend(int n) { return n + 1; }")
    (tmp_path / "b.c").write_text("int f(int current) { return current; }\n"
                                  "int main(void) { return f(0); }")
    subprocess.run([shutil.which("i686-linux-gnu-gcc") or "gcc", "-m32", "-static", "-g",
                    "a.c", "b.c", "-o", "two"], cwd=tmp_path, check=True)
    said = debug("true; two", "break b.c:main", "continue", "print current", "print suspend(4)",
                 "whatis current", "step", "print current", "tbreak process_exit", "continue",
                 "print current->pid", "whatis current", add=tmp_path / "two")
    assert said.all("whatis current") == ["type = int\n", "type = struct process *\n"]
    assert [value(each) for each in said.all("print current")] == ["11", "0"]
    assert (value(said["print suspend(4)"]), value(said["print current->pid"])) == ("5", "3")


def test_what_cannot_work_is_refused_at_once_and_the_advice_works(namesakes):
    refused = ("set follow-fork-mode child", "catch fork", "tcatch vfork", "catch exec",
               "catch syscall write", "run", "start")
    said = debug("namesakes", *refused, "set follow-fork-mode parent", "break tell",
                 *["continue"] * 2, "break process_fork", *["continue"] * 3, add=namesakes)
    assert all(said[command].startswith("Clockhand has no `") for command in refused)
    assert said["set follow-fork-mode parent"] == ""
    assert [pid for pid, _ in stops(said.all("continue"))] == ["2", "2", "2", "3"]
    assert "process_fork" in said.all("continue")[2] and said.status == 0


def test_a_thread_has_one_number():
    said = debug("echo a; true; thrash 20 3", "break main", *["continue", "info threads"] * 3,
                 "vm process 1", "backtrace")
    for listing in said.all("info threads"):
        rows = re.findall(r'^[* ] (\d+) +Thread (\d+) "(.*?)"', listing, re.MULTILINE)
        assert rows[0] == ("1", "1", "idle") and len(rows) >= 3
        assert all(number == target_id for number, target_id, _ in rows)
    assert "user/sh.c" in said["backtrace"]
