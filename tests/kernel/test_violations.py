"""A bad program is stopped alone, with Linux's status and a line that says what it did."""
import re

import pytest

from tests.support.guest import process, run_clean

VIOLATIONS = {
    "run-data": (139, r"fetch from I-space 0x100\w+, where there is no code; that address is data"),
    "run-stack": (139, r"fetch from I-space 0x5ff\w+, .*that address is data"),
    "read-text": (139, r"read of D-space 0x004\w+, .*that address is code"),
    "write-text": (139, r"write to D-space 0x004\w+, .*that address is code"),
    "null": (139, r"D-space 0x00000000, .*null pointer"),
    "kernel": (139, r"past the end of that space"),
    "privileged": (139, r"privileged instruction"),
    "undefined": (132, r"undefined instruction at I-space 0x004"),
    "divide": (136, r"division by zero"),
    "recurse": (139, r"stack overflow"),
}


@pytest.mark.parametrize("kind", VIOLATIONS)
def test_a_violation_kills_that_process_alone(kind):
    status, words = VIOLATIONS[kind]
    result = run_clean(f"thrash 20 30 & violate {kind}", status=status)
    assert re.search(r"pid 3 \(violate\): .*" + words, result["stderr"])
    assert process(result, "thrash")["status"] == 0


def test_one_address_is_two_pages():
    assert "is code in I-space" in run_clean("violate same-address")["output"]


def test_the_stack_grows_to_eight_mebibytes():
    job = process(run_clean("violate recurse", status=139), "violate")
    assert 2040 < job["zero_fills"] < 2056


def test_a_stack_that_cannot_be_backed_ends_with_137():
    result = run_clean("violate recurse", status=137, swap="1M")
    assert "all of swap is promised" in result["stderr"]


@pytest.mark.parametrize("mebibytes", [4, 16])
def test_malloc_returns_null_after_nine_tenths_of_swap(mebibytes):
    output = run_clean("hog", swap=f"{mebibytes}M", frames=64)["output"]
    assert 0.9 * mebibytes * 1024 <= int(re.search(r"(\d+) KiB", output)[1]) <= mebibytes * 1024


@pytest.mark.parametrize("swap, error, least", [("16M", "ENOMEM", 150), ("128M", "EAGAIN", 1021)])
def test_a_fork_bomb_gets_errors(swap, error, least):
    output = run_clean("forkbomb; echo alive", swap=swap, disk_ms=0)["output"]
    assert error in output and output.endswith("alive\n")
    assert int(re.search(r"(\d+) children", output)[1]) >= least
