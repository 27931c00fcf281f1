"""The first seeds of `make soak`, and the stress program itself on Linux's system calls."""
import random
import shutil
import subprocess

import pytest

from tests.support.guest import BUILD, clockhand, run_clean
from tests.trials import soak


@pytest.mark.parametrize("seed", range(1, 37))
def test_soak(seed):
    words = soak.words_for(seed, steps=2500)
    result = soak.run_words(words)
    assert not soak.fault_in(result), soak.command_for(words)
    assert result.totals["faults"] > 200


def test_pages_survive_a_trim_for_faulting_seldom():
    result = run_clean("stress 1 3000", alloc="pff", pff_low=1000, pff_high=1000, tick=1,
                       check=True, frames=1024)
    assert result["swap_outs"] > 0 and result["peak_frames"] < 1024


def test_the_printed_command_repeats_the_run():
    words = soak.words_for(2, steps=500)
    faults = soak.run_words(words).totals["faults"]
    assert f"-- {faults:,} faults" in clockhand("run", *words).stderr.decode()


def test_the_shadows_agree_with_linux(tmp_path):
    """qemu-i386 is only a stand-in: over long runs it gets the rights of some pages wrong."""
    # The steps depend on this file's size, so it is fixed here.
    (tmp_path / "sh").write_bytes(random.Random(1).randbytes(8 * 4096))
    shutil.copy(BUILD / "user/stress", tmp_path)

    def stress(steps):
        return subprocess.run(["./stress", "1", str(steps)], cwd=tmp_path, capture_output=True,
                              timeout=120)

    try:
        done = stress(20000)
    except OSError:  # This machine cannot run i386 programs by itself.
        (tmp_path / "stress").write_text(f'#!/bin/sh\nexec qemu-i386 "{BUILD}/user/stress" "$@"\n')
        done = stress(1000)
    assert (done.returncode, done.stderr) == (0, b"") and b"data intact" in done.stdout
