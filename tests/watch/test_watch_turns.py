"""What the host works out from a turn's report is what the kernel would say of each step."""
import json

from tests.support import altered
from tests.support.guest import ROOT, clockhand, flags
from tools.clockhand.watch.events import PAGE_M, Transfer
from tools.clockhand.watch.turns import ModifiedFrames

# This WSClock reports each turn twice: step by step, and as a whole. It also shifts the times of
# last use, as a student's policy might.
SAMPLE = "        working_set_sample(set, page);"
CHANGES = {
    "set_step_hand(set)": "set_advance_hand(set)",
    SAMPLE: "        page->last_use -= page->frame % 3 == 0 && page->last_use > 0;\n" + SAMPLE,
}
RUNS = [
    ("cow 20 & thrash 20 3 & hotcold 8 40 5", dict(frames=24, load_control="off")),
    ("stress 1 400 60", dict(frames=24, disk_ms=0, tau=5, tick=1)),
    ("stress 2 400 60 & stress 3 400 60", dict(frames=40, fail_writes=4, tau=5, tick=1)),
    ("stress 4 600 60", dict(frames=32, soft_bits=True, fallback="clean")),
    ("stress 5 900 40", dict(frames=20, alloc="fixed", quota=12, scan=7)),
]


def test_a_turn_shows_the_same_as_its_steps(tmp_path):
    """One test, so that the tree is built once."""
    altered.copy_tree(tmp_path)
    source = (ROOT / "mm/policy/wsclock.c").read_text()
    for old, new in CHANGES.items():
        assert old in source
        source = source.replace(old, new)
    (tmp_path / "mm/policy/wsclock.c").write_text(source)

    for line, options in RUNS:
        done = clockhand("run", f"--trace={tmp_path}/trace", *flags(options), line,
                         command=tmp_path / "clockhand")
        assert done.returncode == 0, done.stderr
        choices = [each["args"] for each in json.loads((tmp_path / "trace").read_text())
                   ["traceEvents"] if each["name"] == "victim"]
        seen = []
        for choice in choices:
            steps = list(zip(choice["passed"].split(), choice["passed_last_use"].split()))
            assert steps[:len(steps) // 2] == steps[len(steps) // 2:], line
            seen += [page for page, _ in steps]
        assert len(choices) > 50 and {page.endswith("+") for page in seen} == {True, False}, line


def test_a_frame_that_is_changed_during_its_write_stays_modified():
    frames = ModifiedFrames()
    frames.at_cow_copy(1, 0, 7)
    assert frames.all == {7}
    frames.at_swap_out(7, 1, 0)
    frames.at_used(1, PAGE_M, 7)
    frames.at_disk_done(7, Transfer.TO_SWAP, False)
    assert frames.all == {7}
    frames.at_swap_out(7, 1, 0)
    assert frames.all == {7}
    frames.at_disk_done(7, Transfer.TO_SWAP, False)
    assert not frames.all
