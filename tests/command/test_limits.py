"""Right at the limits of docs/limits.md, things work; just past them, they are refused."""
import pytest

from tests.support.guest import clockhand, run_clean


@pytest.mark.parametrize("frames, swap", [(200_000, "146M"), (16, "896M")])
def test_the_largest_machines_boot_and_page(frames, swap):
    assert "intact" in run_clean("thrash 40 1", frames=frames, swap=swap)["output"]


def test_the_smallest_machine_runs_a_command():
    assert run_clean("echo small", frames=16, swap="256K")["output"] == "small\n"


def test_a_thousand_copies_run():
    result = run_clean("sleep 1", copies=1000, swap="128M", disk_ms=0)
    assert [each["status"] for each in result["processes"]] == [0] * 1000


def test_a_thousand_files_can_be_added_and_no_more(tmp_path):
    for number in range(1001):
        (tmp_path / f"f{number}").write_text(f"{number}\n")
    added = [f"--add=f{number}" for number in range(1001)]
    assert clockhand("run", *added[:-1], "cat f0 f999", cwd=tmp_path).stdout == b"0\n999\n"
    done = clockhand("run", *added, "true", cwd=tmp_path)
    assert done.returncode == 2 and b"at most 1,000 files" in done.stderr


def test_added_files_count_towards_memory(tmp_path):
    (tmp_path / "big").write_bytes(bytes(40 << 20))
    done = clockhand("run", "--swap", "896M", "--add", tmp_path / "big", "true")
    assert done.returncode == 2 and b"at most 928" in done.stderr
