"""Load control and prepaging, at the defaults of 256 frames and a 10 ms disk."""
import pytest

from tests.support.guest import assert_clean, process, run_all, run_clean


@pytest.mark.parametrize("sizes", [(150,) * 4, (130,) * 3, (220, 130, 200, 160, 180, 140)])
def test_jobs_that_do_not_fit_take_turns(sizes):
    jobs = [f"thrash {pages}" for pages in sizes]
    together = run_clean(" & ".join(jobs))
    # One after another, they could take no less than their time on the CPU.
    assert together["elapsed_ms"] < 1.5 * together["user_ms"]
    assert together["suspensions"] >= 2

    without = run_clean(" & ".join(jobs), load_control="off")
    assert without["elapsed_ms"] > 20 * together["elapsed_ms"]
    assert without["suspensions"] == 0


def test_a_large_job_and_a_middling_one_take_turns_too():
    result = run_clean("thrash 200 500 & thrash 100 500")
    assert result["suspensions"] == 1 and result["elapsed_ms"] < 1.5 * result["user_ms"]


def test_a_middling_job_is_left_alone_beside_one_that_can_never_fit():
    result = run_clean("thrash 100 300 & thrash 400 50")
    assert result["suspensions"] == process(result, "thrash 100")["swap_ins"] == 0


@pytest.mark.parametrize("line", ["thrash 78 300 & thrash 78 300 & thrash 78 300",
                                  "thrash 200 300 & thrash 30 300", "cow 200 20"])
def test_jobs_that_fit_are_never_suspended_and_never_swap(line):
    result = run_clean(line)
    assert (result["suspensions"], result["swap_ins"], result["swap_outs"]) == (0, 0, 0)


def test_nobody_starves_behind_jobs_that_never_end():
    endless = "thrash 200 3000000 & "
    result = run_clean(endless * 2 + "sleep 0.5; thrash 200 400; kill 2 3", status=143, icount=6)
    assert process(result, "thrash 200 400")["status"] == 0
    assert all(each["user_ms"] > 1000 for each in result["processes"][:2])


def test_one_process_larger_than_memory_runs_and_commands_get_through():
    result = run_clean("thrash 600 100 & sleep 3; ps; sleep 3; echo here")
    assert result["suspensions"] == 0
    assert process(result, "ps")["elapsed_ms"] < 1000


def test_a_sleeper_goes_first():
    # The parent of `cow` sleeps in waitpid, holding its pages, while its child works.
    result = run_clean("cow 160 160")
    parent, child = result["processes"]
    assert (parent["suspensions"], child["suspensions"]) == (1, 0)


def test_a_suspended_process_holds_no_frames_and_shared_text_stays():
    result = run_clean("thrash 200 1000 & thrash 200 1000 & sleep 0.4; ps")
    rows = [line.split() for line in result["output"].splitlines() if line.endswith("200 1000")]
    assert sorted((row[2], int(row[5]) > 0) for row in rows) == [
        ("runnable", True), ("suspended", False)]
    assert sum(each["text_loads"] for each in result["processes"][:2]) == int(rows[0][7])


def test_a_suspended_process_can_be_killed():
    result = run_clean("thrash 200 400 & thrash 200 400 & sleep 0.2; kill 2 3", status=143)
    assert result["suspensions"] == 1 and result["elapsed_ms"] < 800


def test_prepaging_reads_a_working_set_in_few_requests():
    on, off = map(assert_clean, run_all("thrash 150 300", copies=3, prepage="on,off"))
    assert on["swap_ins"] > 90 and on["disk_requests"] < 30 < 100 < off["disk_requests"]
    assert on["faults"] < off["faults"] - 90 and on["elapsed_ms"] < off["elapsed_ms"]
    assert on["read_unused"] < 5
