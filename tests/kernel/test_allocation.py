"""How frames are divided: the allocation modes, the page-out daemon, and clustering."""
import pytest

from tests.support.guest import assert_clean, process, run_all, run_clean

FORKING = "forktree 50 2 & hotcold 10 60 15 & cow 40 20 & bigtext 2"


@pytest.mark.parametrize("load_control", ["on", "off"])
@pytest.mark.parametrize("line", ["thrash 40 600 & thrash 600 100",
                                  "thrash 600 100 & sleep 5; thrash 40 600"])
def test_a_small_job_takes_no_swap_ins_from_a_thrasher(line, load_control):
    result = run_clean(line, load_control=load_control)
    assert process(result, "thrash 40")["swap_ins"] == 0
    assert process(result, "thrash 600")["swap_ins"] > 1000


def test_under_global_fifo_it_takes_many():
    result = run_clean("thrash 40 600 & thrash 600 150", load_control="off", alloc="global",
                       policy="fifo")
    assert process(result, "thrash 40")["swap_ins"] > 60


def test_a_newcomer_gets_frames_from_one_that_touches_its_pages_faster_than_the_disk():
    result = run_clean("thrash 56 1500 & sleep 0.1; thrash 12 1", frames=64, load_control="off",
                       disk_ms=20)
    finished = [line.split()[1] for line in result["output"].splitlines()]
    assert finished == ["12", "56"]


@pytest.mark.parametrize("alloc", ["ws", "pff"])
def test_a_working_set_that_shrinks_gives_its_frames_away(alloc):
    result = run_clean("phases 200:100 10:1200 & sleep 0.6; thrash 200 200", load_control="off",
                       alloc=alloc)
    assert process(result, "phases")["peak_resident"] >= 200
    job = process(result, "thrash")
    assert job["peak_resident"] >= 200 and job["swap_ins"] < 5


def test_a_long_sleeper_gives_its_frames_away():
    output = run_clean("sleep 60 & thrash 100 10; ps", frames=64, load_control="off")["output"]
    (row,) = [line.split() for line in output.splitlines()[3:] if line.endswith("sleep 60")]
    assert (row[2], row[5]) == ("sleeping", "0")


def test_a_short_sleeper_gives_up_what_is_beyond_its_share():
    # The parent of `cow` sleeps in waitpid, holding its pages, while its child copies some.
    result = run_clean("cow 240 60", load_control="off", disk_ms=1)
    parent = result["processes"][0]
    assert parent["evictions"] > 40 and parent["elapsed_ms"] < 1000


def test_a_fixed_quota_binds_even_with_frames_free():
    job = process(run_clean("thrash 60 50", alloc="fixed", quota=40), "thrash")
    assert job["peak_resident"] == 40 and job["swap_ins"] > 500


def test_a_copy_on_write_at_the_quota_evicts_nothing():
    result = run_clean("cow 30 30", alloc="fixed", quota=31, policy="clock")
    assert result["processes"][1]["evictions"] == 0


def resident_sizes(alloc):
    output = run_clean("thrash 100 200 & thrash 300 200 & sleep 20; ps; kill 2 3", status=143,
                       frames=128, alloc=alloc, load_control="off")["output"]
    return [int(line.split()[5]) for line in output.splitlines() if line.endswith("00 200")]


def test_fixed_shares_are_equal_and_proportional_ones_follow_size():
    small, large = resident_sizes("fixed")
    assert abs(small - large) <= 2 and small + large > 75
    small, large = resident_sizes("proportional")
    assert 2.3 < large / small < 3.1 and small + large > 110


def test_pff_raises_a_quota_that_is_too_small():
    fixed, pff = map(assert_clean, run_all("thrash 100 50", alloc="fixed,pff", quota=30))
    assert pff["swap_ins"] == 0 and fixed["swap_ins"] > 500


def test_global_means_clock_unless_a_policy_is_named():
    assert run_clean("true", alloc="global")["options"]["policy"] == "clock"


def free_frames(**options):
    output = run_clean("phases 250:20 10:3000 & sleep 4; vmstat; kill 2", status=143,
                       disk_ms=1, load_control="off", **options)["output"]
    return int(output.splitlines()[1].split()[2])


def test_the_daemon_fills_the_pool_ahead_of_demand():
    assert free_frames(alloc="global", free_low=40, free_high=60, icount=5) >= 40
    assert free_frames(alloc="global", free_low=1, free_high=2, icount=5) < 20


def test_a_paced_daemon_goes_faster_when_less_is_free():
    def evicted_in_a_second(pages):
        line = f"phases {pages}:1 1:3000 & sleep 0.3; vmstat 0.4 2; kill 2"
        output = run_clean(line, status=143, like="svr4", free_low=100, free_high=128,
                           disk_ms=0)["output"]
        first, second = (int(row.split()[2]) for row in output.splitlines()[1:3])
        return second - first

    assert evicted_in_a_second(240) > evicted_in_a_second(130) >= 0


def test_clusters_of_eight_make_a_scan_three_times_faster():
    single, clustered = map(assert_clean, run_all("scan 600 2", cluster="1,8"))
    assert single["elapsed_ms"] > 3 * clustered["elapsed_ms"]
    assert single["read_ahead"] == 0 and clustered["read_ahead"] > 1000


def test_pages_read_ahead_and_never_used_are_counted():
    every_eighth = " ".join(str(page) for page in range(0, 200, 8))
    written = " ".join(f"{page}w" for page in range(200))
    result = run_clean(f"reference '{written} {every_eighth}'", frames=64, cluster=8, policy="fifo")
    assert 120 < result["read_unused"] <= result["read_ahead"]


@pytest.mark.parametrize("like, expected", [
    ("xp", {"policy": "fifo", "alloc": "pff", "quota": 50, "cluster": 8}),
    ("linux", {"policy": "aged-clock", "alloc": "global"}),
    ("svr4", {"policy": "two-hand", "alloc": "global", "daemon": "paced"})])
def test_like_keeps_data_intact(like, expected):
    result = run_clean(FORKING, like=like, frames=64, check_every=200, swap="8M")
    assert expected.items() <= result["options"].items()
    assert result["swap_ins"] > 100


@pytest.mark.parametrize("alloc, policies", [
    ("ws", "nru,lru-matrix,enhanced-clock,arc"), ("fixed", "wsclock,mru,aging,second-chance"),
    ("proportional", "ws,lfu,two-hand,sieve"), ("pff", "wsclock,mfu,nfu,aged-clock"),
    ("global", "clock,fifo,lru,lru-counter,random,arc,sieve")])
def test_every_allocation_keeps_data_intact(alloc, policies):
    for result in run_all(FORKING, alloc=alloc, policy=policies, frames=40, check_every=200,
                          swap="8M"):
        assert assert_clean(result)["swap_ins"] > 100
