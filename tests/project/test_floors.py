"""In kernel/ and mm/, a file calls its own floor or a lower one, and no calls form a circle."""
import graphlib
import posixpath
import re

import pytest

from tests.support.call_graph import Call, calls_among
from tests.support.guest import ROOT

# The top floor is first. The includes of arch/ and lib/ are checked in test_layout.py.
FLOORS = [
    "kernel", "kernel/linux", "kernel/diagnose", "kernel/process", "kernel/file",
    "kernel/schedule", "kernel/base",
    "mm", "mm/control", "mm/paging", "mm/tables", "mm/store", "mm/base", "mm/policy",
    "arch", "lib", "lib/abi",
]


def declared_in(header):
    return set(re.findall(r"(?m)^(?!static)\w[\w *]*?(\w+)\(", (ROOT / header).read_text()))


SERVICES = declared_in("mm/base/services.h") | declared_in("lib/panic.h")
FOR_POLICIES = {name for name in declared_in("mm/policy/policy.h") if name.startswith("page_")}


def goes_up(call):
    caller, callee = (FLOORS.index(posixpath.dirname(file)) for file in (call.caller, call.callee))
    return callee < caller


def is_declared(call):
    return call.function in SERVICES or (
        call.caller.startswith("mm/policy/") and call.function in FOR_POLICIES)


def undeclared_ways_up(calls):
    return sorted(call for call in calls if goes_up(call) and not is_declared(call))


def a_circle(calls):
    """Returns the calls between the files of one circle, or nothing if there is no circle."""
    calls = [call for call in calls if not goes_up(call)]
    sorter = graphlib.TopologicalSorter()
    for call in calls:
        sorter.add(call.callee, call.caller)
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        files = error.args[1]
        return sorted(call for call in calls if call[:2] in zip(files, files[1:]))
    return []


@pytest.fixture(scope="module")
def calls():
    return calls_among([str(path.relative_to(ROOT))
                        for top in ("kernel", "mm") for path in (ROOT / top).rglob("*.c")])


@pytest.mark.parametrize("top", ["kernel", "mm"])
def test_calls_run_down_and_form_no_circle(calls, top):
    own = [call for call in calls if call.caller.startswith(top + "/")]
    assert own
    assert undeclared_ways_up(own) + a_circle(own) == []


def test_a_call_is_seen_in_a_header_and_in_a_table(tmp_path):
    sources = {
        "mm/store/low.h": "void high(void);\nstatic inline void low(void) { high(); }\n",
        "mm/high.c": '#include "mm/store/low.h"\nvoid other(void);\n'
                     "void high(void) { low(); other(); }\n",
        "mm/other.c": "void high(void);\nvoid (*table[])(void) = {high};\nvoid other(void) {}\n",
    }
    (tmp_path / "mm/store").mkdir(parents=True)
    for name, text in sources.items():
        (tmp_path / name).write_text(text)
    found = calls_among(["mm/high.c", "mm/other.c"], tmp_path)
    assert undeclared_ways_up(found) == [Call("mm/store/low", "mm/high", "high")]
    assert a_circle(found) == [Call("mm/high", "mm/other", "other"),
                               Call("mm/other", "mm/high", "high")]
