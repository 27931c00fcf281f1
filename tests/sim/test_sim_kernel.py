"""`sim --kernel`: the real fault handler makes the choices that the simulator makes."""
import collections
import json
import re
import shlex

import pytest

from tests.support.guest import TEST_PROGRAMS, clockhand, run_clean
from tests.support.simulator import CASES, LECTURE, letters, random_string

POLICIES = ["opt", "fifo", "second-chance", "clock", "enhanced-clock", "two-hand", "aged-clock",
            "nru", "lru", "lru-counter", "lru-matrix", "mru", "nfu", "aging", "lfu", "mfu",
            "random", "ws", "wsclock", "lifo", "sieve", "arc"]
EVERY = ",".join(POLICIES)


def worked_examples():
    """The fixed-frame rows, in groups that one boot can run."""
    groups = collections.defaultdict(list)
    for case in CASES:
        if case.frames:
            groups[case.references, case.options or ""].append(case)
    return [(*key, rows) for key, rows in groups.items()]


def sim(options, string):
    done = clockhand("sim", *shlex.split(options), "-", stdin=string.encode())
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout.decode()


def sim_json(options, string):
    return [json.loads(line) for line in sim(f"--json {options}", string).splitlines()]


def kernel_json(options, string):
    runs = sim_json(f"--kernel {options}", string)
    assert runs and all(run.pop("from_kernel") is True for run in runs)
    return runs


def assert_same_runs(options, string, check="--check"):
    runs = kernel_json(f"{check} {options}", string)
    for run, simulated in zip(runs, sim_json(options, string), strict=True):
        assert run == simulated
    return runs


def assert_same_text(options, string):
    lines = sim(f"--kernel {options}", string).splitlines()
    others = [line for line in lines if "From the kernel" not in line]
    assert len(others) == len(lines) - 1
    assert list(filter(None, others)) == list(filter(None, sim(options, string).splitlines()))


@pytest.mark.parametrize("string, options, rows", worked_examples())
def test_worked_examples(string, options, rows):
    lists = (f"--{key} {','.join({getattr(row, key) for row in rows})}"
             for key in ("policy", "frames"))
    runs = {(run["options"]["policy"], str(run["options"]["frames"])): run
            for run in kernel_json(" ".join([*lists, options]), string)}
    for row in rows:
        run = runs[row.policy, row.frames]
        assert (run["faults"], run["writes"], letters(run["loaded"])) == (
            int(row.faults), int(row.writes), row.loaded), row


def test_every_policy_fills_the_same_frames():
    runs = assert_same_runs(f"--policy {EVERY} --frames 1,2,5,20 --ties lowest,random --load-r 0,1 "
                            "--tick 0,7 --tau 5 --seed 6", random_string(1, 200, 12))
    assert {run["options"]["policy"] for run in runs} == set(POLICIES)
    assert any(run["writes"] for run in runs)


def test_ties_by_loading_and_by_use():
    assert_same_runs("--policy lfu,nru,opt,wsclock --frames 4 --ties fifo,lru --tick 5",
                     random_string(4, 100, 12))


def test_each_process_has_its_faults():
    run, = assert_same_runs("--policy lru", "A0 B0w A1 B1 A0 A1w")
    assert [each["faults"] for each in run["processes"]] == [3, 2]


def test_every_option_reaches_the_policy():
    assert_same_runs("--policy wsclock,two-hand,aging --frames 6 --tau 2,30 --scan 2,32 --tick 4 "
                     "--fallback all --spread 1,4 --age-bits 2,32 --age-start all",
                     random_string(2, 200, 12))


@pytest.mark.parametrize("policy", POLICIES)
def test_the_table_is_the_same(policy):
    assert_same_text(f"--policy {policy} --frames 4 --tick 5 --ties random",
                     "| " + random_string(policy, 60, 8))


@pytest.mark.parametrize("options", [
    "--policy fifo,lru --frames 1-5", "--policy nru --frames 7 --load-r 0 --latex"])
def test_comparisons_and_formats_are_the_same(options):
    assert_same_text(options, "0 1w 2 3 0 1 4 0 1 2 3 4")


@pytest.mark.parametrize("frames", [64, 65])
def test_the_largest_table_and_the_first_too_large(frames):
    assert_same_runs(f"--frames {frames}", random_string(3, 300, 100))


def test_with_one_frame_every_change_of_page_faults():
    runs = kernel_json("--policy all --frames 1", "1w 2 2 " * 100)
    assert {run["options"]["policy"] for run in runs} >= set(POLICIES)
    assert {(run["faults"], run["writes"]) for run in runs} == {(200, 100)}


def test_a_long_string_in_thousands_of_frames():
    assert_same_runs("--policy opt,clock --frames 3000", random_string(4, 100_000, 4000), check="")


def test_lru_matrix_at_its_limit():
    assert_same_runs("--policy lru-matrix --frames 4096",
                     " ".join(map(str, [*range(4100), 0, 9])), check="")


def test_qemu_logs_each_fault(tmp_path):
    log = tmp_path / "a log"
    (run,) = kernel_json("--policy opt --qemu " + shlex.quote(f"-d int -D '{log}'"), LECTURE)
    pages = [int(page, 16) for page in re.findall(r"v=0e.*CR2=8(\w{4})000", log.read_text())]
    assert run["faults"] == 6
    assert ["23154"[page] for page in pages] == list("231542")


@pytest.mark.parametrize("options, string, status, words", [
    ("--kernel --policy fifo,pff", LECTURE, 2, "pff has no fixed number of frames"),
    ("--kernel --tlb 4", LECTURE, 2, "--tlb is for the simulator alone"),
    ("--kernel --page-size 4K,8K", LECTURE, 2, "only the simulator compares page sizes"),
    ("--qemu=-s", LECTURE, 2, "--qemu has a meaning only with --kernel"),
    ("--kernel", " ".join(map(str, range(65537))), 2, "at most 65536 distinct pages"),
    ("--kernel --frames 1-1000", "1 2 " * 2501, 2, "at most 5000000 references"),
    ("--kernel --timeout soon", LECTURE, 2, "--timeout soon"),
    ("--kernel --qemu=-S --timeout 0.5", LECTURE, 124, "still running after --timeout 0.5"),
    ("--kernel --qemu=-no-such-option", LECTURE, 125, "-no-such-option"),
], ids=range(9))
def test_what_cannot_be_done_is_explained(options, string, status, words):
    done = clockhand("sim", *options.split(), "-", stdin=string.encode())
    assert (done.returncode, done.stdout) == (status, b"")
    assert words in done.stderr.decode()


@pytest.mark.parametrize("line, options", [
    ("misreplay off", {}),
    ("misreplay careless", {"replay": True, "policy": "lru", "alloc": "fixed"}),
    ("misreplay on; misreplay on", {"replay": True, "policy": "fifo", "alloc": "fixed",
                                    "tick": 3600000, "disk_ms": 0}),
])
def test_a_program_that_misuses_the_call_does_no_harm(line, options):
    run_clean(line, add=TEST_PROGRAMS / "misreplay", check_every=1, **options)
