"""Linux's interface, seen through the programs in tests/glibc."""
import random
import shutil

import pytest

from tests.support import guest
from tests.support.oracle import GLIBC_PROGRAMS, assert_same, build, linux

PAGE = 4096


@pytest.fixture
def folder_for(tmp_path):
    """Makes a folder with a line's program and the files that those programs read."""
    def make(line):
        numbers = random.Random(1)
        shutil.copy(GLIBC_PROGRAMS / line.split()[0], tmp_path)
        (tmp_path / "data").write_bytes(numbers.randbytes(3 * PAGE + 100))
        (tmp_path / "empty").write_bytes(b"")
        (tmp_path / "pages").write_bytes(
            b"".join(numbers.randbytes(PAGE - 1) + b"\0" for _ in range(256)))
        return tmp_path
    return make


def run_in(folder, line, **options):
    return guest.run_clean(line, add=sorted(folder.iterdir()), **options)


@pytest.mark.parametrize("program, parts", [
    ("files", "names reading writing pieces descriptors status"),
    ("memory", "errors splits files heap shared"),
    ("processes", "started children clocks system"),
    ("library", "sorting stack"),
])
def test_results_and_errors_are_those_of_linux(folder_for, program, parts):
    folder, lines = folder_for(program), [f"{program} {part}" for part in parts.split()]
    wanted = b"".join(linux(folder, line).stdout for line in lines).decode(errors="replace")
    assert wanted.count("done\n") == len(lines)
    result = run_in(folder, "; ".join(lines), frames=32, swap="16M", check=True)
    assert result["output"].split("\n") == wanted.split("\n")


@pytest.mark.parametrize("line", [
    "files linux; files limits", "memory linux; memory promises; memory regions",
    "processes exec; processes limits", "library hour"])
def test_where_qemu_differs_from_linux_or_clockhand_has_a_limit(folder_for, line):
    assert run_in(folder_for(line), line)["output"] == "done\n" * len(line.split(";"))


def test_arguments_arrive_as_they_are(folder_for):
    line = "processes '' 'two words' é '$HOME' -x started"
    assert b"argument [two words]" in assert_same(folder_for(line), line).stdout


@pytest.mark.parametrize("part, status", [("streams", 0), ("abort", 134), ("assert", 134)])
def test_the_c_library(folder_for, part, status):
    done = assert_same(folder_for("library"), f"library {part}", stdin=b"word 2.5\n")
    assert done.returncode == status


def test_an_unmasked_x87_exception_kills_as_on_linux_where_qemu_ignores_it(folder_for):
    assert "x87" in run_in(folder_for("library"), "library divide", status=136)["stderr"]


def test_cpp_runs_until_it_throws_which_reads_code(tmp_path):
    build(tmp_path, """
        #include <iostream>
        #include <map>
        int main() {
            std::map<std::string, int> counts;
            for (std::string word; std::cin >> word;) counts[word]++;
            try { std::cout << counts.at("a") << std::endl << counts.at("z") << std::endl; }
            catch (const std::out_of_range &) { return 3; }
        }""", "-m32", "-static", compiler="g++")
    assert assert_same(tmp_path, "mine", stdin=b"a z a").stdout == b"2\n1\n"
    assert "--readable-code" in run_in(tmp_path, "mine", status=139)["stderr"]


def test_unknown_calls_are_named_only_on_request(folder_for):
    folder = folder_for("processes")
    assert "ENOSYS" not in run_in(folder, "processes limits")["stderr"]
    said = run_in(folder, "processes limits", unknown_calls=True)["stderr"]
    for call in ("61 (chroot)", "120 (clone)", "4294967295"):
        assert f"pid 2: system call {call} gets ENOSYS" in said


def test_a_read_of_input_fills_its_buffer_and_a_bad_one_loses_nothing(folder_for):
    data = bytes(range(100)) * 1500
    result = run_in(folder_for("files"), "files input", stdin=data)
    first, second, *reads, _ = result["output"].splitlines()
    assert first.endswith("= -14") and second.endswith("= -14")
    assert reads == [f"{len(data[start:start + 5 * PAGE])} from {data[start]}"
                     for start in range(0, len(data), 5 * PAGE)]


def test_floating_point_and_thread_storage_survive_preemption_paging_and_fork(folder_for):
    folder, lines = folder_for("floats"), [f"floats {rounding}" for rounding in range(4)]
    wanted = [each for line in lines for each in linux(folder, line).stdout.decode().splitlines()]
    assert len({line.split()[3] for line in wanted}) > 2, "the rounding must matter"
    result = run_in(folder, " & ".join(lines), frames=64, disk_ms=0.1, load_control="off")
    assert sorted(result["output"].splitlines()) == sorted(wanted)
    assert result["swap_ins"] > 50
    for process in result["processes"]:
        assert process["elapsed_ms"] > 1.5 * process["user_ms"] > 30, "it must have been pre-empted"


def test_exec_resets_floating_point_state(folder_for):
    folder = folder_for("floats")
    assert run_in(folder, "floats exec")["output"] == linux(folder, "floats").stdout.decode()


@pytest.mark.parametrize("options", [
    {"soft_bits": True, "disk_ms": 0}, {"cluster": 8}, {"alloc": "global", "policy": "clock"}])
def test_shared_memory_stays_shared_through_swap(folder_for, options):
    folder = folder_for("memory")
    result = run_in(folder, "memory shared", frames=32, swap="4M", check=True, **options)
    assert result["output"] == linux(folder, "memory shared").stdout.decode()
    assert result["swap_ins"] > 100


def test_a_program_can_watch_its_own_paging(folder_for):
    def watch(**options):
        output = run_in(folder_for("memory"), "memory watch", policy="fifo", **options)["output"]
        return {step: tuple(map(int, figures))
                for step, *figures in map(str.split, output.splitlines())}

    assert watch(frames=512) == {"untouched": (0, 0, 0), "tenth": (20, 20, 0), "all": (200, 180, 0),
                                 "again": (200, 0, 0), "done": ()}
    resident, _, major = watch(alloc="fixed", quota=50)["again"]
    assert 40 <= resident <= 55 and major >= 200


def test_malloc_gives_nearly_all_of_swap_and_then_null(folder_for):
    result = run_in(folder_for("memory"), "memory fill")
    assert 0.9 * 64 <= int(result["output"].split()[0]) < 64


@pytest.mark.parametrize("seed, options", list(enumerate([
    {},
    {"frames": 16, "check": True},
    {"frames": 32, "check": True, "cluster": 8, "policy": "clock", "alloc": "global"},
    {"frames": 40, "check": True, "soft_bits": True},
])))
def test_random_mappings_behave_as_on_linux(folder_for, seed, options):
    folder, line = folder_for("random_maps"), f"random_maps {seed} {100 if options else 400}"
    wanted = linux(folder, line).stdout.decode()
    assert wanted.endswith("done\n")
    assert run_in(folder, line, swap="8M", **options)["output"].split("\n") == wanted.split("\n")
