"""Policies and programs that were written for the first release still build and run.

The files in released/ must never be brought up to date. All but headers.c are copies from that
release, and what is expected of them here is what that release gave.
"""
import json
import shutil
from pathlib import Path

from tests.support import altered
from tests.support.guest import clockhand, run_clean

RELEASED = Path(__file__).with_name("released")
PARTS = (*altered.KERNEL_PARTS, "clockhand", "tools", "user", "build/sim", "build/units",
         "build/user-objects")


def test_old_policies_and_programs_build_and_run(tmp_path):
    """One test, so that the tree is built once."""
    altered.copy_tree(tmp_path, PARTS)
    shutil.copy(RELEASED / "clean_first.c", tmp_path / "mm/policy")
    (tmp_path / "mm/policy/old_wsclock.c").write_text(
        (RELEASED / "wsclock.c").read_text().replace('"wsclock"', '"old-wsclock"'))
    shutil.copy(RELEASED / "headers.c", tmp_path / "user")
    shutil.copy(RELEASED / "vmstat.c", tmp_path / "user/old_vmstat.c")
    command = tmp_path / "clockhand"

    for policy in ("clean-first", "old-wsclock"):
        result = run_clean("headers 40; old_vmstat", frames=32, policy=policy, command=command)
        *said, heading, figures = result["output"].splitlines()
        assert said == ["32 frames, swapped", "drew 588, of 3 digits", "calls 125 1000 1001 1002",
                        "sizes 160 416 104", "statuses 2 3 126 127"]
        shown = dict(zip(heading.split(), map(int, figures.split())))
        assert 0 < shown["SWAP-IN"] <= result["swap_ins"] < shown["FAULTS"] <= result["faults"]
        assert shown["COW"] == result["cow_copies"]

    done = clockhand("sim", "--json", "--policy", "clean-first,old-wsclock", "--frames", 3,
                     "1w 2 3 4 1 2w 5 1 2 3 4w 5", command=command)
    assert [(run["faults"], run["writes"], run["loaded"][-3:])
            for run in map(json.loads, done.stdout.splitlines())] == [
        (9, 1, [1, 1, 0]), (9, 2, [1, 2, 0])]
