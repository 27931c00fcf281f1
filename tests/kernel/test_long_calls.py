"""A system call that has much to do, or that sleeps part way, harms nobody and leaves nothing."""
import pytest

from tests.support.guest import TEST_PROGRAMS, run_clean

SIGKILL = 137


@pytest.fixture
def lengthy(tmp_path):
    (tmp_path / "big").write_bytes(b"x" * (1 << 20))

    def run(kind, **options):
        files = [TEST_PROGRAMS / "lengthy", tmp_path / "big"]
        return run_clean(f"lengthy {kind}", add=files, **options)["output"]
    return run


def test_a_kill_ends_a_long_call_within_a_few_disk_transfers(lengthy):
    lines = lengthy("killed", frames=24, check=True).splitlines()
    statuses, delays_ms = zip(*(map(int, line.split()) for line in lines))
    assert statuses == (SIGKILL,) * 5
    assert max(delays_ms) < 200, delays_ms


def test_many_calls_of_a_policy_are_not_taken_for_one_that_is_stuck(lengthy):
    assert lengthy("pages", policy="lru-matrix", frames=4096, icount=7) == ""


def test_kernel_memory_that_held_one_kind_of_object_can_hold_another(lengthy):
    sharers, others = map(int, lengthy("crowds", frames=12000, swap="128M", disk_ms=0).split())
    assert sharers < 1000, "the first crowd must use up the kernel's memory"
    assert others == 1000


def test_a_short_writev_stays_whole_though_it_waits_for_the_disk(lengthy):
    assert lengthy("pieces") == "[child<x>"
