"""Debian's dynamically linked programs, unchanged, give the output that qemu-i386 gives."""
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support import guest, oracle

SCRIPTS = {
    "lua5.4": """
local rows, sum = {}, 0
for i = 1, 12000 do rows[i] = string.format("%d %.3f", i * 7919 % 10007, math.sqrt(i)) end
for i = 1, #rows, 60 do sum = sum + #rows[i]; print(rows[i]) end
print(sum, pcall(error, "caught"))
""",
    "sqlite3": """
create table t as with recursive n(i) as (select 1 union all select i + 1 from n where i < 4000)
    select i, i * 7919 % 101 as k, printf('%0100d', i) as text from n;
select k, count(*), sum(i), substr(max(text), 95) from t group by k order by 3 desc;
""",
    "perl": """
use List::Util 'sum';  # This loads a library with dlopen.
my %rows = map { $_ => "x" x ($_ % 200) } 1 .. 3000;
printf "%d %s\\n", $_, length $rows{$_} for grep { $_ % 37 == 0 } 1 .. 3000;
print sum(map { length } values %rows), eval { die "caught\\n" } // " $@";
""",
    "bash": """
printf -v wide '%0800d' 0
for ((i = 0; i < 500; i++)); do rows[i]=$wide$((i * i)); done
for ((i = 0; i < 500; i += 7)); do echo "${#rows[i]} ${rows[i]: -6}"; done
(exit 3); echo $?
""",
}
FRAMES = {"lua5.4": 160, "sqlite3": 192, "perl": 352, "bash": 160}
ARGUMENTS = {"sqlite3": ["-init", "/dev/null", "-batch", ":memory:", ".read script"]}


@pytest.fixture(scope="session")
def root():
    done = guest.clockhand("fetch", "lua5.4", "sqlite3", "perl-base", "bash", "dpkg")
    assert done.returncode == 0, done.stderr.decode()
    return Path(done.stdout.decode().strip())


def linux(root, folder, program, *words, stdin=""):
    """The variables keep the program from the host's own libraries and modules."""
    libraries = root / "usr/lib/i386-linux-gnu"
    return subprocess.run(
        [shutil.which("qemu-i386"), "-L", root, "-E", f"LD_LIBRARY_PATH={libraries}",
         "-E", f"PERL5LIB={libraries}/perl-base", root / "usr/bin" / program, *words],
        cwd=folder, env={"PATH": "/"}, input=stdin, stdout=subprocess.PIPE, text=True, check=True,
        timeout=guest.TIME_LIMIT).stdout


def command(program, script="script"):
    return [program, *(word.replace("script", script)
                       for word in ARGUMENTS.get(program, ["script"]))]


def line_of(words):
    return " ".join(f"'{word}'" for word in words)


@pytest.mark.parametrize("program", SCRIPTS)
def test_a_program_runs_in_less_memory_than_it_uses(root, tmp_path, program):
    (tmp_path / "script").write_text(SCRIPTS[program])
    result = guest.run_clean(line_of(command(program)), root=root, add=tmp_path / "script",
                             frames=FRAMES[program])
    assert result["output"] == linux(root, tmp_path, *command(program))
    assert result["output"].count("\n") > 70 and result["swap_ins"] > 50


def test_a_pipeline_runs_under_load_control(root, tmp_path):
    stages = {
        "bash": 'for ((i = 1; i <= 300; i++)); do echo "$i $((i * i % 17))"; done',
        "perl": 'printf "%d,%d\\n", reverse split while <STDIN>;',
        "lua5.4": 'print("create table t(k, v);") for line in io.lines() do '
                  'print("insert into t values(" .. line .. ");") end '
                  'print("select k, sum(v) from t group by k;")'}
    for program, script in stages.items():
        (tmp_path / f"{program}.in").write_text(script)
    commands = [*(command(each, f"{each}.in") for each in stages),
                ["sqlite3", *ARGUMENTS["sqlite3"][:-1]]]
    wanted = ""
    for each in commands:
        wanted = linux(root, tmp_path, *each, stdin=wanted)
    result = guest.run_clean(" | ".join(map(line_of, commands)), root=root,
                             add=sorted(tmp_path.iterdir()), frames=320, check_every=1000)
    assert result["output"] == wanted and wanted.count("\n") == 9
    assert result["suspensions"] > 0


def test_different_programs_share_the_code_of_their_libraries(root):
    """These have little code of their own, which is the part that cannot be shared."""
    programs = ["luac5.4 -v", "mawk 'BEGIN { print 1 }'", "dpkg-split --version"]
    apart, together = (guest.run_clean(between.join(programs), root=root, frames=2000)
                       for between in ("; ", " & "))
    assert sorted(apart["output"].splitlines()) == sorted(together["output"].splitlines())
    assert together["text_loads"] <= 0.6 * apart["text_loads"]


THROWER = """\
#include <cstdio>
#include <stdexcept>
int main()
{
    try {
        throw std::runtime_error("caught");
    } catch (const std::exception &error) {
        std::puts(error.what());
    }
}
"""


@pytest.mark.parametrize("flags", [[], ["-static"]], ids=["dynamic", "static"])
def test_an_exception_needs_readable_code_and_the_message_says_so(tmp_path, flags):
    program = oracle.build(tmp_path, THROWER, "-m32", *flags, compiler="g++")
    assert guest.run_clean("mine", add=program, readable_code=True)["output"] == "caught\n"
    assert "--readable-code" in guest.run_clean("mine", status=139, add=program)["stderr"]
