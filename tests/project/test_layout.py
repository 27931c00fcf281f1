"""The source keeps to the layout that docs/tour.md describes."""
import re

import pytest

from tests.support.guest import ROOT

MAY_USE = {
    "boot": {"arch", "lib"}, "kernel": {"mm", "mm/policy", "arch", "lib"},
    "mm": {"mm/policy", "arch", "lib"}, "mm/policy": {"lib"}, "arch": {"lib"}, "lib": set(),
    "user": {"lib"}, "tools": {"mm/policy", "lib"},
}


def room_of(path):
    return "mm/policy" if path.startswith("mm/policy/") else path.split("/")[0]


def sources(room):
    return [path for path in (ROOT / room).rglob("*.[ch]")
            if room_of(str(path.relative_to(ROOT))) == room]


@pytest.mark.parametrize("room", MAY_USE)
def test_includes_run_one_way(room):
    assert sources(room)
    for path in sources(room):
        included = re.findall(r'^#include "(.*)"', path.read_text(), re.M)
        rooms = {room_of(name) for name in included if (ROOT / name).exists()}
        assert rooms <= MAY_USE[room] | {room}, path


@pytest.mark.parametrize("room", ["kernel", "mm", "mm/policy", "lib"])
def test_inline_assembly_stays_in_arch(room):
    assert [path for path in sources(room) if "__asm__" in path.read_text()] == []


@pytest.mark.parametrize("room", MAY_USE)
def test_each_file_opens_with_its_job(room):
    assert [path for path in sources(room) if not path.read_text().startswith("/*")] == []
