"""Runs the programs of tests/unit, which are built with ASan and UBSan."""
import subprocess

import pytest

from tools.clockhand.base.tree import BUILD, ROOT, rebuild


@pytest.mark.parametrize("name", sorted(path.stem for path in ROOT.glob("tests/unit/*.c")))
def test_unit(name):
    rebuild(BUILD / "unit" / name)
    done = subprocess.run([BUILD / "unit" / name], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
