"""Questions that show a full memory, and ask which page goes next."""
from typing import NamedTuple, Optional

from .draws import Draws
from .question import Question, joined, results_of, table

FRAMES = 6
TICKS = 5
ASK = "A page fault needs a frame. Which page is the victim?"
RULES = {
    "clock": "The policy is clock. If the page under the hand has R=1, the hand clears R and moves "
             "on. The first page that it finds with R=0 is the victim.",
    "enhanced-clock": "The policy is the enhanced clock. In one turn the hand looks for a page "
                      "with R=0 and M=0, and changes nothing. In the next it looks for a page with "
                      "R=0, and clears R in each page that it passes. These two turns are repeated "
                      "until one of them finds a page, which is the victim.",
    "nru": "The policy is NRU. A page's class is 2R + M, and the victim is the page of the lowest "
           "class.",
    "wsclock": "The policy is WSClock. A page's age is the time now less its last use, and a page "
               "is old if its age is above tau. The hand passes a page with R=1, clears R and sets "
               "its last use to now. It passes a page that is not old. If an old page has M=1, the "
               "hand starts its write and passes it; no write ends during the search. The first "
               "old page that it finds with R=0 and M=0 is the victim.",
}
POLICIES = (*RULES, "aging")


class Page(NamedTuple):
    number: int
    referenced: int
    modified: int
    last_use: int


def _state(pages: list[Page], hand: Optional[int], with_times: bool) -> str:
    """The frames as `sim --start` reads them."""
    return joined(">" * (frame == hand) + str(page.number) + "*" * page.referenced
                  + "+" * page.modified + f"@{page.last_use}" * with_times
                  for frame, page in enumerate(pages))


def _is_worth_asking(policy: str, met: list[Page], victim: Page, old_before: int) -> bool:
    """MET is the pages from the hand on. One last used before OLD_BEFORE is old."""
    passed = met[:met.index(victim)]
    unreferenced = [page for page in passed if not page.referenced]
    if policy == "nru":  # there is no tie, and a student must know that R counts for more than M
        classes = [2 * page.referenced + page.modified for page in met]
        return sorted(classes)[:2] == [1, 2]
    if policy == "clock":
        return len(passed) >= 2
    if policy == "enhanced-clock":  # a clean page is passed for its R, or a dirty one for its M
        return len(passed) >= 2 and (bool(unreferenced) or
                                     any(not page.modified for page in passed))
    # WSClock needs no fallback. It passes one page only for its age, and one only for its M.
    return (not victim.referenced and not victim.modified and victim.last_use < old_before
            and any(page.last_use > old_before and not page.modified for page in unreferenced)
            and any(page.last_use < old_before for page in unreferenced))


def _from_a_state(draws: Draws, policy: str) -> Optional[Question]:
    has_hand, has_times, has_m = policy != "nru", policy == "wsclock", policy != "clock"
    # Now and tau are multiples of 10 and no last use is, so no age is exactly tau.
    now, tau = draws.between(700, 990, 10), draws.between(100, 300, 50)
    pages = [Page(number, int(draws.one_in(3)) if has_times else draws.below(2),
                  draws.below(2) * has_m, now - draws.between(5, 2 * tau, 10))
             for number in draws.some_of(range(10, 40), FRAMES)]
    hand = draws.between(1, FRAMES - 1)
    met = pages[hand:] + pages[:hand]
    # Only if some page would make a good answer is the simulator asked which page it is.
    wanted = [page for page in pages if _is_worth_asking(policy, met, page, now - tau)]
    command = ["sim", "--policy", policy, *["--tau", str(tau), "--now", str(now)] * has_times,
               "--start", _state(pages, hand if has_hand else None, has_times)]
    if not wanted or pages[results_of(command)[0]["victim_frame"]] not in wanted:
        return None
    setting = "Memory is full. R is a page's referenced bit" + ", and M its modified bit" * has_m
    if has_hand:
        setting += (f". The hand is at frame {hand}, and looks at that page first. It moves to "
                    "higher frames, and from the last to frame 0")
    if has_times:
        setting += f". The time now is {now}, and tau is {tau}"
    columns = 3 + has_m + has_times
    frames = table(["frame", "page", "R", "M", "last use"][:columns],
                   *([frame, *page][:columns] for frame, page in enumerate(pages)))
    return Question([setting + ".", frames, RULES[policy], ASK], command, ["victim"])


def _from_r_bits(draws: Draws) -> Optional[Question]:
    histories = [[draws.below(2) for _ in range(TICKS)] for _ in range(FRAMES - 1)]
    if any(histories.count(bits) > 1 or not any(bits) for bits in histories):
        return None
    question = Question(
        [f"Memory is full, and the policy is aging. Each page has a counter of {TICKS} bits, which "
         "starts at 0. At a tick every counter is shifted right by one bit, the page's R bit "
         "becomes its top bit, and R is cleared. The victim is the page with the lowest counter. "
         "These are the R bits that the ticks find, from the first tick to the last:",
         table(["page", *(f"tick {tick + 1}" for tick in range(TICKS))],
               *([page, *history] for page, history in enumerate(histories))),
         f"No page is used after the last tick. {ASK}"],
        ["sim", "--policy", "aging", "--age-bits", str(TICKS), "--age-start", "zeros", "--r-bits",
         joined(joined(bits, "") for bits in zip(*histories))], ["victim"])
    # Counting the bits, as NFU does, must not find the victim.
    uses = sum(histories[int(question.answer()["victim"])])
    return question if uses > min(sum(bits) for bits in histories) else None


def victim(draws: Draws, policy: str) -> Optional[Question]:
    return _from_r_bits(draws) if policy == "aging" else _from_a_state(draws, policy)
