"""Demand paging, swap, copy-on-write, shared text and the policies, in the booted kernel."""
import pytest

from tests.support.guest import assert_clean, process, run_all, run_clean
from tools.clockhand.base.policies import all_policies

KERNEL_POLICIES = [name for name, policy in all_policies().items()
                   if policy.fixed and not policy.needs_future]


@pytest.mark.parametrize("policy", ["ws", "wsclock"])
@pytest.mark.parametrize("line, lines", [
    ("thrash 320 60", 1), ("thrash 320 40 & scan 320 1 & hotcold 20 300 40", 3),
    ("forktree 320 2", 1)])
def test_programs_ten_times_larger_than_memory_keep_every_byte(policy, line, lines):
    result = run_clean(line, frames=32, policy=policy, check_every=500, swap="16M")
    assert result["output"].count("intact") == lines
    assert result["swap_ins"] > 320 and result["peak_frames"] == 32


def test_only_what_is_touched_is_loaded():
    result = run_clean("reference '0 500 0 1000w'")
    assert process(result, "reference")["peak_resident"] < 10


def test_a_program_that_fits_faults_once_a_page():
    job = process(run_clean("thrash 100 100"), "thrash")
    assert 100 < job["faults"] < 110
    assert job["swap_ins"] == job["swap_outs"] == 0


def test_clean_pages_are_not_written_again():
    job = process(run_clean("scan 200 4 read", frames=64), "scan")
    assert job["swap_ins"] > 600
    assert 130 < job["swap_outs"] < 230


@pytest.mark.parametrize("disk_ms", [2.5, 10])
def test_a_request_takes_the_disks_time(disk_ms):
    result = run_clean("scan 100 1", frames=32, disk_ms=disk_ms)
    transfers = sum(result[key] for key in ("swap_ins", "swap_outs", "text_loads", "file_loads"))
    further_pages = transfers - result["disk_requests"]
    busy = disk_ms * (result["disk_requests"] + further_pages / 10)
    assert busy <= result["elapsed_ms"] < busy + 2 * result["user_ms"]


def test_others_run_while_one_waits_for_the_disk():
    result = run_clean("thrash 10 300 & scan 100 1", frames=64, load_control="off")
    assert process(result, "thrash")["elapsed_ms"] < 450 < process(result, "scan")["elapsed_ms"]


def test_the_scheduler_preempts():
    result = run_clean("thrash 4 200 & thrash 4 20")
    assert result["output"].index("visits") < len(result["output"]) / 2
    short, long = sorted(each["elapsed_ms"] for each in result["processes"])
    assert short < 110 < 220 < long


def test_fork_copies_only_what_is_written():
    few, all_of_them = (run_clean(f"cow 100 {written}") for written in (10, 100))
    assert all_of_them["cow_copies"] - few["cow_copies"] == 90
    assert few["peak_frames"] < 125


def test_eight_copies_load_their_text_once():
    one, eight = map(assert_clean, run_all("bigtext 20", copies="1,8"))
    assert eight["text_loads"] == one["text_loads"] > 40
    assert eight["peak_frames"] < one["peak_frames"] + 7 * 4


def test_a_second_process_takes_no_text_faults():
    result = run_clean("bigtext 300 & sleep 0.6; bigtext 10")
    late = process(result, "bigtext 10")
    assert late["text_loads"] == 0 and late["faults"] < 10


def test_text_is_dropped_and_read_again_but_never_written():
    job = process(run_clean("bigtext 5", frames=16), "bigtext")
    assert job["text_loads"] > 100 and job["swap_outs"] < 5


def test_floating_point_state_is_kept_for_each_process():
    result = run_clean("float 60", copies=5)
    assert len(result["output"].splitlines()) == 5


def test_three_hundred_processes_at_once():
    result = run_clean("sleep 20; thrash 2 1", copies=300)
    assert result["output"].count("intact") == 300
    assert result["elapsed_ms"] < 2 * 20_000 + 10 * result["disk_requests"]


@pytest.mark.parametrize("policy", KERNEL_POLICIES)
def test_every_policy_makes_progress_in_sixteen_frames(policy):
    result = run_clean("forktree 12 1 & matrix columns 32 & bigtext 1", frames=16, copies=8,
                       policy=policy, load_control="off", check_every=1000, swap="8M")
    assert result["output"].count("intact") >= 16


@pytest.mark.parametrize("policy", ["mru", "wsclock"])
def test_two_hundred_processes_finish_in_sixteen_frames(policy):
    result = run_clean("thrash 3 1", frames=16, copies=200, policy=policy, load_control="off")
    assert result["output"].count("intact") == 200


def test_policies_that_look_at_r_keep_hot_pages():
    runs = run_all("hotcold 40 200 100", frames=64, policy="fifo,clock,lru,wsclock")
    fifo, *others = (assert_clean(each)["swap_ins"] for each in runs)
    assert all(swap_ins < fifo * 0.8 for swap_ins in others), (fifo, others)


def test_the_summary_says_when_a_policy_is_approximated():
    assert "lru is approximated" in run_clean("true", policy="lru")["stderr"]
    assert "approximated" not in run_clean("true", policy="clock")["stderr"]


def test_soft_bits_choose_alike_and_cost_faults():
    hard, soft = (run_clean("hotcold 20 100 100", frames=64, policy="clock", check=True, **options)
                  for options in ({}, {"soft_bits": True}))
    assert hard["soft_faults"] == 0 and soft["soft_faults"] > 300
    assert abs(soft["faults"] - soft["soft_faults"] - hard["faults"]) < hard["faults"] / 20
    assert abs(soft["swap_outs"] - hard["swap_outs"]) < hard["swap_outs"] / 20
    assert f"Soft bits cost {soft['soft_faults']:,}" in soft["stderr"]
