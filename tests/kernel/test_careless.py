"""No program, however careless or greedy, panics or hangs the kernel, or harms a neighbour."""
import functools
import random
import re
import struct
import subprocess

import pytest

from tests.support import elf_files
from tests.support.guest import TEST_PROGRAMS, process, run, run_clean

SIGILL, SIGTRAP, SIGKILL, SIGSEGV = 132, 133, 137, 139
FIRST_QEMU_THAT_MAY_STRAY = 8  # 7.2 is known to be right, and 10.0 to be wrong
X87_OPCODES = bytes([*range(0xd8, 0xe0), 0xae])  # the last follows 0x0f in FXSAVE
CPUS = pytest.mark.parametrize("cpu", ["qemu32", "pentium"])


def beside_neighbours(line, cpu, files=()):
    """How each of careless's children ended. The neighbours check their memory and registers."""
    result = run_clean(f"stress 1 1500 & float 20 & {line}", qemu=f"-cpu {cpu}", frames=96,
                       swap="8M", disk_ms=0.01, check=True,
                       add=[TEST_PROGRAMS / "careless", *files])
    assert not re.search(r"\((stress|float|sh)\)", result["stderr"])
    return [int(word) for word in re.findall(r"\[(\d+)\]", result["output"])]


@CPUS
def test_random_system_calls(cpu):
    statuses = beside_neighbours(f"careless calls {len(cpu)}", cpu)
    assert len(statuses) == 60 and 0 in statuses


def test_random_calls_on_mapped_files_code_and_locks():
    successes = beside_neighbours("careless memory 1", "qemu32")
    assert len(successes) == 14 and min(successes) >= 5, successes


@CPUS
def test_flags(cpu):
    assert beside_neighbours("careless flags", cpu) == [0, 0, 0, 0, SIGTRAP, SIGTRAP, SIGSEGV]


@CPUS
def test_segments_and_stack_pointers(cpu):
    statuses = set(beside_neighbours("careless segments", cpu))
    assert statuses - {SIGKILL} == {0, SIGILL, SIGSEGV}


@CPUS
def test_ports(cpu):
    assert set(beside_neighbours("careless ports", cpu)) == {SIGSEGV}


@CPUS
def test_handlers_and_what_sigreturn_reads(cpu):
    statuses = beside_neighbours("careless signals", cpu)
    assert statuses[:5] == [SIGSEGV, SIGKILL, SIGSEGV, SIGKILL, 0]
    assert {0, SIGSEGV} <= set(statuses[5:]) and 99 not in statuses


@functools.cache
def x87_stores_go_astray():
    """Some QEMUs write the rest of such a store to the next frame, whoever owns it."""
    return run("straddle", add=TEST_PROGRAMS / "straddle")["output"] != "arrived\n"


def test_an_x87_store_reaches_both_of_its_pages():
    version = subprocess.check_output(["qemu-system-i386", "--version"], text=True).split()[3]
    if x87_stores_go_astray() and int(version.split(".")[0]) >= FIRST_QEMU_THAT_MAY_STRAY:
        pytest.xfail(f"QEMU {version} misplaces it, so the random code here has no x87 opcodes; "
                     "see docs/limits.md")
    assert not x87_stores_go_astray()


def random_code(lot):
    """Registers point to data at first, so that more than the first few instructions run."""
    start = b"".join(struct.pack("<BI", 0xb8 + register, elf_files.DATA + 0x8000)
                     for register in range(8))
    data = elf_files.segment(elf_files.DATA, 0x10000, elf_files.WRITABLE)
    code = lot.randbytes(300).translate(None, X87_OPCODES if x87_stores_go_astray() else b"")
    return elf_files.executable(start + code, [data])


@CPUS
def test_random_bytes_as_code(cpu, tmp_path):
    lot = random.Random(cpu)
    files = elf_files.write_all(tmp_path, {f"code{n}": random_code(lot) for n in range(300)})
    statuses = beside_neighbours("careless files 300", cpu, files)
    assert len(statuses) == 300 and {SIGILL, SIGSEGV} <= set(statuses) and 127 not in statuses


def greedy(line, status=0, **options):
    return run_clean(line, status, add=TEST_PROGRAMS / "greedy", disk_ms=0, **options)


def test_a_fork_past_the_last_process_is_refused():
    assert greedy("greedy processes", swap="96M")["output"] == "1022 children, then -11\n"


def test_a_region_past_the_last_is_refused():
    """On so slow a CPU its fork takes seconds, which the watchdog must not take for a hang."""
    output = greedy("greedy regions", icount=7)["output"]
    count = re.fullmatch(r"(\d+) regions, then -12\n", output)[1]
    assert 4080 < int(count) <= 4096


@pytest.mark.parametrize("kind", ["tables", "everything"])
def test_whoever_takes_the_kernels_memory_pays_for_it(kind):
    result = greedy(f"greedy modest & greedy {kind}", tick=1000)
    assert process(result, "greedy modest")["status"] == 0
    assert SIGKILL in [each["status"] for each in result["processes"]]
    assert "the kernel has no memory left, and this has the most page tables" in result["stderr"]


def test_huge_sizes_are_served_or_refused():
    assert greedy("greedy huge-calls")["output"] == "0 -12 1 -12 0\n"


def test_a_huge_write_does_not_keep_the_cpu():
    assert 0 < len(greedy("greedy huge-write", timeout=30)["output"]) < 8 << 20
