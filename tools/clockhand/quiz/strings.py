"""Questions on a reference string: replacement tables and working sets."""
from typing import Optional

from .draws import Draws
from .question import Question, Table, joined, results_of, table

RULES = {
    "fifo": "The policy is FIFO: the victim is the page that was loaded first.",
    "lru": "The policy is LRU: the victim is the page that was used longest ago.",
    "clock": "The policy is clock. Every reference sets its page's R bit, also the one that loads "
             "the page. The hand starts at frame 0, and moves only to find a victim. If the page "
             "under it has R=1, the hand clears R and moves to the next frame, or from the last "
             "to frame 0. The first page that it finds with R=0 is the victim, and the hand then "
             "rests one frame past it.",
    "opt": "The policy is OPT: the victim is the page whose next use is farthest away. A page "
           "that is never used again is farthest of all; of several such pages, the one in the "
           "lowest frame goes.",
}


def _references(draws: Draws, pages: int, length: int) -> list[int]:
    """No page follows itself, because such a reference teaches nothing."""
    string: list[int] = []
    while len(string) < length:
        string.append(draws.one_of(page for page in range(pages) if page not in string[-1:]))
    return string


def _to_fill_in(string: list[int], rows: list[str]) -> Table:
    return table(["page", *string], *([row, *[""] * len(string)] for row in rows))


def replacement(draws: Draws, policy: str) -> Optional[Question]:
    frames = draws.between(3, 4)
    string = _references(draws, frames + 3, 12)
    setting = ["--frames", str(frames), joined(string)]
    runs = {run["options"]["policy"]: run
            for run in results_of(["sim", "--policy", joined(RULES, ","), *setting])}
    asked = runs.pop(policy)
    # There must be victims and hits, and the wrong policy must give the wrong table.
    if (not frames + 3 <= asked["faults"] <= len(string) - 3
            or any(run["loaded"] == asked["loaded"] for run in runs.values())):
        return None
    return Question(
        [f"A process has {frames} frames, numbered from 0, which start empty. It references the "
         "pages in the table's first row, from left to right. A page that faults takes the lowest "
         "empty frame, or else its victim's frame. Filling an empty frame counts as a fault.",
         RULES[policy],
         _to_fill_in(string, [*(f"frame {frame}" for frame in range(frames)), "fault"]),
         "Fill in the table. Which frame does each fault load, and how many faults are there?"],
        ["sim", "--policy", policy, *setting], ["loaded", "faults"])


def working_set(draws: Draws, _form: str) -> Optional[Question]:
    window = draws.between(4, 6)
    # The program moves from one group of pages to another, so that its working set changes.
    string = _references(draws, 3, 7) + [page + 2 for page in _references(draws, 4, 7)]
    names = draws.some_of(range(10), 6)
    string = [names[page] for page in string]
    command = ["sim", "--policy", "ws-window", "--tau", str(window), joined(string)]
    result, = results_of(command)
    # Some page must leave the set and return, and the window's length must not be the answer.
    if result["faults"] == result["distinct_pages"] or result["peak_resident"] == window:
        return None
    return Question(
        ["A process references the pages in the table's first row, from left to right. After each "
         f"reference its working set is the pages of the last {window} references, that one "
         "included, or of all so far if there are fewer. Memory starts empty, and holds exactly "
         "the working set. A reference faults if its page is not in the working set as it stood "
         "after the reference before.",
         _to_fill_in(string, ["size", "fault"]),
         "Fill in the table. How many faults are there, and how many pages does the working set "
         "hold at its peak?"],
        command, ["faults", "peak_resident"])
