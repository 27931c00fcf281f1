"""The working-set promise, for ordinary programs: docs/allocation.md states its rules."""
import re

import pytest

from tests.support.guest import BUILD, assert_clean, process, run_all, run_clean
from tests.trials import mixes

ALONE, NEIGHBOURS = BUILD / "glibc/alone", BUILD / "glibc/neighbours"
TURN_MS = 2650  # at the defaults


def measured(line, name, **options):
    """Each figure that `neighbours` prints after NAME."""
    output = run_clean(f"neighbours {line}", add=NEIGHBOURS, check=True, **options)["output"]
    return [int(each) for each in re.findall(rf"^{name} (\d+)$", output, re.MULTILINE)]


def pages_read(result):
    return result["swap_ins"] + result["text_loads"] + result["file_loads"]


def kernel_ms(result):
    """This holds only if the disk takes no time and nobody sleeps."""
    return result["elapsed_ms"] - result["user_ms"]


def test_two_long_jobs_take_turns_beside_a_poller():
    standstills = measured("bounce", "standstill", icount=6)
    assert len(standstills) == 2 and all(0 < each < 2 * TURN_MS for each in standstills)


def test_short_commands_get_through_beside_a_large_job():
    (took,) = measured("forker", "took", icount=6)
    assert 400 < took < TURN_MS


def test_a_job_that_naps_keeps_its_turn():
    (took,) = measured("napper", "took", icount=6)
    assert 1100 < took < 3 * TURN_MS


def test_idle_pollers_give_up_their_frames():
    (took,) = measured("pollers", "took")
    assert took < 500


def test_a_shared_frame_counts_once():
    before, after = measured("sharers", "passes", icount=7)
    assert after > 0.9 * before > 0


def test_a_job_with_much_code_keeps_its_pages_beside_a_thrasher():
    (faults,) = measured("textshare & thrash 400 200", "major_faults")
    assert faults < 150


def test_code_that_ran_only_at_the_start_gives_way_to_data():
    assert run_clean("alone loop 44 8800 0", add=ALONE, frames=64)["swap_ins"] < 20


@pytest.mark.parametrize("frames, arguments", [
    (32, "loop 24 3000 100"), (32, "random 40 1500 100"), (64, "code 76 2000 100"),
    (64, "loop 70 1500 100"), (256, "skewed 400 5000 1000"), (256, "hot 400 5000 1000"),
    (4096, "random 4000 30000 1000")])
def test_a_program_alone_reads_little_more_than_under_global_allocation(frames, arguments):
    local, everyones = map(assert_clean, run_all(f"alone {arguments}", add=ALONE, frames=frames,
                                                 swap="32M", alloc="ws,global"))
    assert pages_read(local) <= 1.2 * pages_read(everyones) + 60


def test_ticks_stay_cheap_in_a_large_memory():
    usual, seldom = (run_clean("alone random 20000 400000 10", add=ALONE, frames=22000, swap="90M",
                               disk_ms=0, tick=tick) for tick in (20, 10000))
    assert 0 < kernel_ms(usual) - kernel_ms(seldom) < usual["user_ms"] / 5


@pytest.mark.parametrize("line", ["thrash 60 600 & thrash 600 100",
                                  "thrash 600 100 & thrash 60 600",
                                  "thrash 300 100 & sleep 0.05; thrash 60 600",
                                  "hog & thrash 60 3500"])
def test_a_small_job_is_not_suspended_for_one_that_can_never_fit(line):
    assert process(run_clean(line, swap="4M"), "thrash 60 ")["suspensions"] == 0


def test_jobs_that_fit_only_because_they_share_code_are_not_suspended():
    result = run_clean("bigtext 100", copies=6, frames=80)
    assert (result["suspensions"], result["swap_ins"]) == (0, 0)


# In 35 and 163 a job shares its program with one that runs much code. In 63 a waiter comes back too
# early. In 186 a job that never fits waits while the holder of the turn naps. In 189 the code of
# suspended jobs must go before the data of a long loop.
@pytest.mark.parametrize("seed, most", [(12, 1.5), (35, 1.3), (63, 2.5), (163, 1.7), (186, 2),
                                        (189, 1.7), (282, 2)])
def test_a_mix_takes_little_longer_than_its_jobs_one_after_another(seed, most):
    outcome = mixes.measure(seed)
    assert outcome.ratio < most and outcome.oversize_visits != 0
    assert outcome.standstill_ms <= outcome.allowed_standstill_ms


def test_ps_and_the_narration_give_the_claims_and_the_reasons():
    result = run_clean("thrash 200 1500 & thrash 100 4000 & sleep 0.5; ps; sleep 3; ps; kill 3",
                       status=143, explain=True)
    early, late = result["output"].split("PID PPID")[1:]
    large, small = (re.search(rf"^ +\d +1 (\w+) .* (\d+) thrash {pages} ", early, re.MULTILINE)
                    for pages in (200, 100))
    assert large.groups() == ("suspended", "0") and 100 < int(small[2]) < 105

    claim, all_claims = re.search(
        r"Suspended pid 2: its claim of (\d+) was the largest, and all came to (\d+)\.",
        early).groups()
    assert int(all_claims) > 256 > int(claim) > 128
    assert (f"is suspended: the claims come to {all_claims} frames, more than memory holds, and "
            f"its claim of {claim} is the largest") in result["stderr"]
    assert f"Resumed pid 2: its claim of {claim} did not fit, but its turn had come." in late
    assert (f"is resumed: its claim of {claim} frames does not fit beside the others, but its turn "
            "has come") in result["stderr"]
