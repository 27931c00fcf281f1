"""--add: the user's sources, executables and data, and what is refused."""
import os
import random
import shlex
import struct

import pytest

from tests.support import guest
from tests.support.oracle import assert_same, build

HELLO = """
#include <stdio.h>
static _Thread_local int count = 1;
int main(int argc, char **argv) { printf("hello %s\\n", argv[count]); return argc; }
"""
TRUE = guest.BUILD / "user" / "true"


def test_a_source_is_compiled_with_its_headers_and_libm(tmp_path):
    (tmp_path / "root.h").write_text("#include <math.h>\n#include <stdio.h>\n")
    (tmp_path / "-my root.c").write_text(
        '#include "root.h"\nint main(int count) { printf("%.3f\\n", sqrt(count)); return 7; }')
    done = guest.clockhand("run", "--add=-my root.c", "'-my root' x", cwd=tmp_path)
    assert (done.stdout, done.returncode) == (b"1.414\n", 7)
    assert len(list(tmp_path.iterdir())) == 2


def test_the_compiler_keeps_reads_whose_result_is_unused(tmp_path):
    (tmp_path / "mine.c").write_text(
        "char pages[300][4096]; int main() { int sum = 0;"
        "for (int i = 0; i < 300; i++) sum += pages[i][0]; }")
    assert guest.run_clean("mine", add=tmp_path / "mine.c")["zero_fills"] >= 300


@pytest.mark.parametrize("source, error", [
    ("int main() {\n  return oops;\n}", "mine.c:2:10: error: "),
    ("", "undefined reference to `main'")])
def test_the_compilers_errors_are_shown(tmp_path, source, error):
    (tmp_path / "mine.c").write_text(source)
    done = guest.clockhand("run", "--add", "mine.c", "echo ran", cwd=tmp_path)
    assert (done.stdout, done.returncode) == (b"", 2)
    assert error in done.stderr.decode() and b"it did not compile" in done.stderr


@pytest.mark.parametrize("flags", ["-static", "-static-pie", "-static -s -fstack-protector-all"])
def test_static_executables_run_unchanged(tmp_path, flags):
    build(tmp_path, HELLO, "-m32", *flags.split())
    assert assert_same(tmp_path, "mine you").stdout == b"hello you\n"


def test_data_files_arrive_whole_whatever_their_names(tmp_path):
    names = ["a b,c", "naïve", "-n", ".hidden", "it's", "TRAILER!!!", "two\nlines", "n" * 255,
             os.fsdecode(b"\xff"), "empty", "large"]
    contents = {name: os.fsencode(name) + b"\0" * index for index, name in enumerate(names)}
    contents.update(empty=b"", large=random.Random(1).randbytes(12 << 20))
    for name, data in contents.items():
        (tmp_path / name).write_bytes(data)
    done = guest.clockhand("run", *guest.flags({"add": [tmp_path / name for name in names]}),
                           shlex.join(["cat", *(f"./{name}" for name in names)]))
    assert done.returncode == 0 and done.stdout == b"".join(contents.values())


@pytest.mark.parametrize("paths, cause", [
    (["missing.c"], "no such file"), (["."], "is a folder"), (["x", "./x"], "is taken"),
    (["sh"], "is taken"), (["n" * 300], "too long"), (["x/y"], "Not a directory"),
    (["wide.c"], "save it as UTF-8")])
def test_a_wrong_file_is_refused(tmp_path, paths, cause):
    (tmp_path / "x").touch()
    (tmp_path / "sh").touch()
    (tmp_path / "wide.c").write_text(HELLO, encoding="utf-16")
    done = guest.clockhand("run", *guest.flags({"add": paths}), "true", cwd=tmp_path)
    assert done.returncode == 2 and cause in done.stderr.decode()


NESTED = """int main(int argc, char **argv) {
    int inner(void) { return argc - 1; }
    int (*volatile call)(void) = inner;
    return call();
}"""
TABLE = """__asm__(".text; table: .long 0");
extern volatile int table; int main(void) { return table; }"""
MESSAGE = """#include <unistd.h>
__asm__(".text; message: .ascii \\"hello\\"");
extern char message[]; int main(void) { return write(1, message, 5) != 5; }"""
PATCH = """#include <sys/mman.h>
int main(void) {
    if (mprotect((void *)((long)main & -4096), 4096, 7) < 0 && CHECKED) return 1;
    *(volatile char *)main = 0x90;
}"""
GENERATE = """#include <sys/mman.h>
int main(void) {
    char *code = mmap(0, 4096, 7, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    *code = 0xc3;
    ((void (*)(void))code)();
}"""
BARE = "void _start(void) { for (;;); }"


@pytest.mark.parametrize("source, flags, status, words", [
    (BARE, "-m64 -static -nostdlib", 126, ["64-bit", "-m32"]),
    (HELLO, "-c", 126, ["not a linked executable"]),
    (BARE, "-static -nostdlib -Wl,-N", 126, ["code is writable", "without -N"]),
    (HELLO, "-static -Wl,-z,noseparate-code", 139, ["cannot be read", "--readable-code"]),
    (TABLE, "-static", 139, ["cannot be read", "--readable-code"]),
    (MESSAGE, "-static", 1, ["system call's read", "--readable-code"]),
    (PATCH, "-static -DCHECKED=1", 1, ["refused mprotect", "cannot be modified"]),
    (PATCH, "-static -DCHECKED=0", 139, ["write to D-space", "cannot be modified"]),
    (GENERATE, "-static", 139, ["code cannot be made at run time"]),
    (NESTED, "-static", 139, ["nested function", "-Wtrampolines"]),
], ids=lambda value: value[-1] if isinstance(value, list) else "")
def test_what_cannot_run_is_told_the_cause_and_the_cure(tmp_path, source, flags, status, words):
    result = guest.run_clean("mine", status, add=build(tmp_path, source, "-m32", *flags.split()))
    assert all(word in result["stderr"] for word in words), result["stderr"]


@pytest.mark.parametrize("source, flags, status", [
    (HELLO, "-static -Wl,-z,noseparate-code", 2), (TABLE, "-static", 0), (MESSAGE, "-static", 0)],
    ids=["one segment", "table", "message"])
def test_readable_code_is_a_cure(tmp_path, source, flags, status):
    guest.run_clean("mine you", status, add=build(tmp_path, source, "-m32", *flags.split()),
                    readable_code=True)


def patched(program, offset, form, *values):
    copy = bytearray(program)
    struct.pack_into(form, copy, offset, *values)
    return copy


def run_each(folder, programs):
    """Runs them all in one boot, which must outlive them."""
    for number, program in enumerate(programs):
        (folder / f"p{number}").write_bytes(program)
    line = "; ".join(f"p{number}" for number in range(len(programs)))
    result = guest.run_clean(line + "; echo alive", add=sorted(folder.iterdir()), check=True)
    assert result["output"] == "alive\n"
    return result["stderr"]


def test_damaged_executables_are_refused_with_the_cause(tmp_path):
    program = TRUE.read_bytes()
    headers, count = struct.unpack_from("<I12xH", program, 28)
    text = next(at for at in range(headers, headers + 32 * count, 32) if program[at + 24] & 1)
    _, offset, _, _, size = struct.unpack_from("<5I", program, text)
    twice = patched(program, headers + 32 * (count - 1), "32s", program[text:text + 32])
    cases = [
        (b"", "not an ELF"), (b"echo hi\n", "not an ELF"), (program[:30], "cut off"),
        (program[:headers + 40], "cut off"), (program[:offset + size - 1], "cut off"),
        (patched(program, 18, "<H", 40), "not a program for the i386"),
        (patched(program, 24, "<I", 0x10000000), "entry point"),
        (patched(program, 28, "<I", 0xffffffe0), "headers are damaged"),
        (patched(program, 42, "<H", 0), "headers are damaged"),
        (patched(program, 44, "<H", 0), "entry point"),
        (patched(program, text + 4, "<I", 0xfffff000 + offset % 4096), "past the end of the file"),
        (patched(program, text + 4, "<I", offset + 1), "damaged"),
        (patched(program, text + 8, "<I", 0xc0000000 + offset % 4096), "outside the addresses"),
        (patched(program, text + 20, "<I", 0xffffffff), "outside the addresses"),
        (patched(program, text + 20, "<I", 1), "damaged"),
        (twice, "overlap"),
    ]
    said = run_each(tmp_path, [program for program, _ in cases]).splitlines()
    for number, (_, cause) in enumerate(cases):
        assert any(f"cannot run p{number}: " in line and cause in line for line in said), number


def test_random_damage_to_headers_harms_only_the_program(tmp_path):
    program, numbers = TRUE.read_bytes(), random.Random(1)
    values = [0, 1, 7, 4095, 4096, 1 << 22, 1 << 28, 0x5f6ff000, 0x60000000, 1 << 31, 0xffffffff]
    said = run_each(tmp_path, [
        patched(program, numbers.randrange(16, 148, 4), "<I", numbers.choice(values))
        for _ in range(120)])
    assert 20 < said.count("cannot run") < 100
