"""A short, seeded run of each fuzzer. `make fuzz` runs them for longer."""
import pytest

from tests.trials.fuzzing import TARGETS, fuzz

RUNS = 2500


@pytest.mark.parametrize("name", TARGETS)
def test_fuzzer_finds_nothing(name, tmp_path):
    done = fuzz(name, tmp_path / "corpus", "-seed=1", f"-runs={RUNS}", capture_output=True,
                text=True, errors="replace", timeout=300)
    assert done.returncode == 0, done.stderr[-4000:]
    assert f"Done {RUNS} runs" in done.stderr
