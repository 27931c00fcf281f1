"""Page tables, TLBs, page sizes and placement in `sim`."""
import random

import pytest

from tests.support.simulator import random_string, refusal, run, runs


def scattered(seed, bits):
    draw = random.Random(seed)
    pages = [draw.getrandbits(bits) for _ in range(10)]
    return " ".join(hex(draw.choice(pages) ^ draw.randrange(3) << 12) for _ in range(500))


@pytest.mark.parametrize("bits", [32, 48, 64])
@pytest.mark.parametrize("policy", ["fifo", "wsclock", "opt", "ws-window"])
def test_every_table_gives_the_same_frames(policy, bits):
    options, traces = f"--policy {policy} --frames 7 --tau 5 --quantum 9", [
        scattered(1, bits), scattered(1, bits)]
    plain = run(options, *traces)
    frames = [[frame and frame["page"] for frame in step["frames"]].index(step["page"])
              for step in plain["steps"]]
    for result in runs(f"{options} --table all", *traces) + runs(
            f"{options} --table all --tlb 4 --tlb-switch all", *traces):
        assert (result["translated"], result["faults"]) == (frames, plain["faults"])


def test_table_sizes_and_walks():
    linear, two, _, inverted = runs("--table all --frames 32", "0x400000 0x401000 0xbffff000")
    assert (linear["table_bytes"], linear["accesses_per_translation"]) == (4 << 20, 1)
    assert (two["table_bytes"], two["accesses_per_translation"]) == (3 * 4096, 2)
    assert (inverted["table_bytes"], inverted["accesses_per_translation"]) == (32 * 16, 2)


def test_chains_are_walked():
    string = scattered(2, 32)
    pages = " ".join(dict.fromkeys(hex(int(word, 16) & ~4095) for word in string.split()))
    once = run(f"--table inverted --frames {len(pages.split())}", pages)
    twice = run(f"--table inverted --frames {len(pages.split())}", f"{pages} {pages}")
    assert 1 < once["mean_chain"] < once["longest_chain"]
    assert once["accesses_per_translation"] == 2 < twice["accesses_per_translation"]


def test_levels_for_64_bit_traces():
    for options in ("--table multi-level", "--split 9,9,9,9,12"):
        result = run(options, "0x400000 0x7ffd0010a0")
        assert (result["table_levels"], result["table_bytes"]) == (4, 6 * 4096)
    assert run("--table linear --address-bits 64", "0x1 0x2")["table_bytes"] == 2 ** 55


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("policy", ["lru", "fifo"])
def test_tlb_misses_as_memory_faults(policy, seed):
    string = random_string(seed, 3000, 30)
    tlbs = runs(f"--frames 30 --tlb 1-31 --tlb-policy {policy}", string)
    memories = runs(f"--policy {policy} --frames 1-31", string)
    assert [tlb["tlb_misses"] for tlb in tlbs] == [memory["faults"] for memory in memories]
    assert all(tlb["tlb_hits"] + tlb["tlb_misses"] == 3000 for tlb in tlbs)


def test_evicted_page_leaves_the_tlb():
    assert run("--frames 1 --tlb 8", "1 2 1 1")["tlb_misses"] == 3


def test_sets_of_a_tlb_conflict():
    results = runs("--tlb 4 --tlb-ways 1,2,0", "0 4 0 4 0 4")
    assert [result["tlb_misses"] for result in results] == [6, 2, 2]


def test_effective_access_time():
    result = run("--tlb 4 --tlb-time 20 --memory-time 80 --disk-time 1ms", "1 1 1 1 1")
    assert (result["tlb_hit_rate"], result["tlb_reach_bytes"]) == (0.8, 16384)
    assert (result["access_ns"], result["effective_access_ns"]) == (116, 116 + 200000)
    assert run("--tlb 4 --tlb-time 20 --memory-time 80 --table two-level",
               "1 1 1 1 1")["access_ns"] == 132


def test_switches_flush_unless_entries_are_tagged():
    flush, tagged = runs("--frames 8 --tlb 8 --tlb-switch all --quantum 4", "1 2 " * 6, "1 2 " * 6)
    assert (flush["faults"], flush["tlb_flushes"], flush["tlb_misses"]) == (4, 5, 12)
    assert (tagged["tlb_flushes"], tagged["tlb_misses"]) == (0, 4)


def test_kernel_shared_or_apart():
    results = runs("--tlb 8 --tlb-switch all --kernel-space shared,apart --kernel-every 4 "
                   "--kernel-pages 3", "1 2 " * 6)
    assert [(r["tlb_misses"], r["kernel_tlb_misses"], r["tlb_flushes"]) for r in results] == [
        (2, 3, 0), (6, 6, 4), (2, 3, 0), (2, 3, 0)]
    shared = run("--tlb 8 --kernel-space shared --quantum 2", "1 2 1 2", "1 2 1 2")
    assert (shared["kernel_tlb_misses"], shared["tlb_flushes"]) == (4, 3)


def test_page_sizes_in_a_fixed_memory():
    small, large = runs("--page-size 1K,4K --memory 8K --disk-time 10ms --disk-rate 1000K",
                        input="L 0000,8\nL 0004,8\nL 03fc,8\nS 5000,4\n")
    assert [(r["options"]["frames"], r["references"], r["faults"]) for r in (small, large)] == [
        (8, 5, 3), (2, 4, 2)]
    assert (small["fragmentation_bytes"], large["fragmentation_bytes"]) == (3072 - 24, 8192 - 24)
    assert (small["table_bytes"], large["table_bytes"]) == (16 << 20, 4 << 20)
    assert (small["disk_ms"], large["disk_ms"]) == (33, 28)


def test_colouring_removes_conflicts():
    anywhere, coloured = runs("--placement all --frames 256", "example:loop")
    assert (coloured["colours"], coloured["cache_misses"], coloured["conflict_misses"]) == (
        64, 4096, 0)
    assert anywhere["conflict_misses"] == anywhere["cache_misses"] - 4096 > 10000
    assert anywhere["faults"] == coloured["faults"] == 64


def test_conflicts_are_told_from_other_misses():
    result = run("--placement coloured --cache 8K --frames 8",
                 "0x0 0x2000 0x0 0x2000 0x1000 0x2010")
    assert (result["cache_misses"], result["conflict_misses"]) == (5, 2)
    assert run("--cache 8K --frames 1", "0x0 0x1000 0x0")["cache_misses"] == 3


def test_numa():
    def remote(options, *traces):
        return [r["remote_accesses"] for r in runs(f"--numa all {options}", *traces)]

    assert remote("--frames 8", "0 1 2 3", "0 1 2 3") == [0, 4]
    assert remote("--frames 4", "0 1 2 3") == [2, 2]  # the first node is full after two
    assert remote("--frames 8 --threads", "0 1 2 3", "0 1 2 3 " * 3) == [12, 8]


@pytest.mark.parametrize("options, string, message", [
    ("--split 10,10,12 --address-bits 36", "1 2", "adds up to 32 bits"),
    ("--split 10,10,12 --page-size 1K", "1 2", "pages of 4 KiB"),
    ("--table linear --address-bits 16", "0x10000 0x0", "outside an address space of 16 bits"),
    ("--table linear --page-size 100", "1 2", "power of two"),
    ("--tlb 6 --tlb-ways 4", "1 2", "does not divide"),
    ("--cache 64K", "1 2", "needs addresses"),
    ("--cache 48K", "0x1 0x2", "power of two"),
    ("--page-size 1K,2K", "p q", "must hold addresses"),
    ("--policy ws-window --table inverted --frames 2", "1 2 3", "raise --frames"),
    ("", "example:none", "choose from example:rows")])
def test_impossible_models(options, string, message):
    assert message in refusal("sim", *options.split(), string)


def test_traces_of_different_kinds_are_refused():
    assert "of one kind" in refusal("sim", "1 2", "p q")
