"""The policies' answers: published ones, a second implementation, and what theory promises."""
import json
import re
import shutil
import subprocess

import pytest

from tests.support.policy_model import Model, arc_victims, sieve_victims
from tests.support.simulator import CASES, letters, policies, random_string, run, runs
from tools.clockhand.base.tree import ROOT

SEEDS = range(6)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.command_line())
def test_case(case):
    result = run(case.command_line(), case.references)
    assert result["faults"] == int(case.faults)
    if case.frames:
        assert (result["writes"], letters(result["loaded"])) == (int(case.writes), case.loaded)


def last_frames(result):
    return [frame for frame in result["steps"][-1]["frames"] if frame]


def test_matrix_example():
    assert run("--policy lru-matrix --frames 4", "0 1 2 3 2 1 0 3 2 3 9")["loaded"][-1] == 1


def test_aging_example():
    ticks = [" ".join(str(page) for page, bit in enumerate(bits) if bit == "1")
             for bits in ("101011", "110010", "110101", "100010", "011000")]
    result = run("--policy aging --frames 6 --load-r 0", f"0 1 2 3 4 5 {' | '.join(ticks)} |")
    assert [f"{frame['counter']:08b}" for frame in last_frames(result)] == [
        "01111111", "10110111", "10001111", "00100111", "01011111", "00101111"]


@pytest.mark.parametrize("string, pages", [("6 1 5 2 1 6 2 7 5 1", "12567"),
                                           ("9 8 4 4 3 3 4 1 3 4 4 4", "134")])
def test_working_set_example(string, pages):
    result = run("--policy ws-window --tau 10", string)
    assert sorted(frame["page"] for frame in last_frames(result)) == list(pages)


@pytest.mark.parametrize("seed", SEEDS)
def test_second_implementation_agrees(seed):
    string = random_string(seed)
    results = runs("--policy opt,fifo,lru,mru,lfu,mfu,nru,nfu,aging,clock,enhanced-clock,two-hand,"
                   "lifo,aged-clock,ws,wsclock --frames 1,2,3,5,7 --load-r 0,1 --tick 0,4 "
                   "--scan 2,32 --spread 0,1,6 --age-bits 2,32 --age-start all --fallback all "
                   f"--tau 0,3,9 --ties {('lowest', 'fifo', 'lru')[seed % 3]}",
                   string)
    assert len(results) > 600
    for result in results:
        model = Model(result["options"], string)
        assert (result["loaded"], result["writes"]) == (model.loaded, model.writes), result


def victims(result, pages):
    held, gone = {}, []
    for page, frame in zip(pages, result["loaded"]):
        if frame is not None:
            gone += [held[frame]] if frame in held else []
            held[frame] = page
    return gone


@pytest.mark.parametrize("policy, paper", [("sieve", sieve_victims), ("arc", arc_victims)])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_papers_algorithm_agrees(policy, paper, seed):
    pages = random_string(seed, 1000, 8 + 9 * seed, ticks=0).replace("w", "").split()
    for result in runs(f"--policy {policy} --frames 1-24", " ".join(pages)):
        assert victims(result, pages) == paper(pages, result["options"]["frames"])


def test_ties_of_the_counting_policies():
    string = "70120304230321201701"
    assert [each["faults"] for each in runs("--policy lfu,mfu --ties lru", string)] == [11, 12]
    assert runs("--policy lfu --ties lowest,random", string) == runs("--policy lfu", string)
    assert [each["options"]["ties"] for each in runs("--policy lfu --ties all", string)] == [
        "fifo", "lru"]


def test_the_matrix_is_shown():
    steps = run("--policy lru-matrix --frames 4", "0 1 2 3 2 1 0 3 2 3")["steps"]
    assert [frame["row"] for frame in steps[-1]["frames"]] == ["0100", "0000", "1100", "1110"]
    steps = run("--policy lru-matrix --frames 5", random_string(1, ticks=0))["steps"]
    for before, after in zip(steps, steps[1:]):
        if after["fault"] and all(before["frames"]):
            rows = [frame["row"] for frame in before["frames"]]
            assert after["frames"][rows.index("00000")]["page"] == after["page"]


@pytest.mark.parametrize("seed", SEEDS)
def test_policies_without_fixed_frames(seed):
    pages = random_string(seed, ticks=0).replace("w", "").split()
    for tau in (0, 1, 5):
        window = run(f"--policy ws-window --tau {tau}", " ".join(pages))["steps"]
        pff = run(f"--policy pff --tau {tau}", " ".join(pages))["steps"]
        resident, last_fault = set(), 0
        for time, page in enumerate(pages):
            if page not in resident:
                if time - last_fault > tau:
                    resident &= set(pages[last_fault:time])
                resident, last_fault = resident | {page}, time
            assert {frame["page"] for frame in pff[time]["frames"] if frame} == resident
            assert {frame["page"] for frame in window[time]["frames"] if frame} == set(
                pages[max(time + 1 - tau, 0):time + 1])


@pytest.mark.parametrize("seed", SEEDS)
def test_properties(seed):
    fixed = ",".join(policy["name"] for policy in policies() if policy["fixed"])
    results = runs(f"--policy {fixed} --frames 1-12 --ties {'random' if seed % 2 else 'lowest'}",
                   random_string(seed, 400, 14))

    def column(name, key="faults"):
        return [result[key] for result in results if result["options"]["policy"] == name]

    for name in fixed.split(","):
        assert all(faults >= best for faults, best in zip(column(name), column("opt"))), name
    for name in ("lru", "opt"):
        assert column(name) == sorted(column(name), reverse=True)
    for name in ("lru-counter", "lru-matrix"):
        assert column(name, "loaded") == column("lru", "loaded")
    assert column("clock", "loaded") == column("second-chance", "loaded")


def test_seed_decides_the_draws():
    first, again, other = runs("--policy random --seed 5,5,6", random_string(1))
    assert first["loaded"] == again["loaded"] != other["loaded"]


@pytest.mark.parametrize("seed", range(3))
def test_lru_curve_matches_separate_runs(seed):
    string = random_string(seed, 6000, 40 * 4 ** seed)
    results = runs("--policy lru,lru-counter --frames 1-45,100,700", "-", input=string)
    totals = [(result["faults"], result["writes"]) for result in results]
    assert totals[:47] == totals[47:]


def test_long_trace_matches_the_model():
    string = random_string(7, 4500, 400, ticks=0.002)
    for result in runs("--policy wsclock,lru,opt --frames 300 --tau 400 --tick 50", input=string):
        model = Model(result["options"], string)
        assert "loaded" not in result
        assert result["faults"] == len(model.loaded) - model.loaded.count(None)
        assert result["writes"] == model.writes


def test_policies_command():
    listed = {policy.pop("name"): policy for policy in policies()}
    assert len(listed) >= 21
    assert listed["opt"]["needs_future"] and listed["lru"]["sees_each_reference"]
    assert listed["wsclock"]["is_local"] and not listed["pff"]["fixed"]
    assert listed["lru-matrix"]["max_frames"] == 4096


def test_adding_a_policy_as_the_manual_says(tmp_path):
    source, = re.findall(r"```c\n(.*?)```", (ROOT / "docs/policies.md").read_text(), re.DOTALL)
    for folder in ("lib", "mm/policy", "tools/sim"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "Makefile", tmp_path)
    (tmp_path / "mm/policy/clean_first.c").write_text(source)
    subprocess.run(["make", "-s", "build/clockhand-sim", "SIM_LTO=", "HOST_CFLAGS=-std=c11 -I."],
                   cwd=tmp_path, check=True)
    printed = subprocess.check_output([tmp_path / "build/clockhand-sim", "sim", "--json",
                                       "--policy", "clean-first", "1w 2 3 4 5 1"])
    assert letters(json.loads(printed)["loaded"]) == "abcbc."
