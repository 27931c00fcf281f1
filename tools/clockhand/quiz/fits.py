"""Questions that place requests in holes."""
from typing import Optional

from .draws import Draws
from .question import Question, joined, results_of, table

HOLES = 5
RULES = {
    "first": "First fit takes the lowest-numbered hole that is large enough.",
    "best": "Best fit takes the smallest hole that is large enough; of equals, the "
            "lowest-numbered.",
    "worst": "Worst fit takes the largest hole, if that is large enough; of equals, the "
             "lowest-numbered.",
    "next": "Next fit takes the first hole that it finds large enough. It starts at the hole that "
            "was last used, or at hole 0 if none was, and goes on from the last hole to hole 0.",
}


def fits(draws: Draws, fit: str) -> Optional[Question]:
    holes = draws.some_of(range(100, 800, 50), HOLES)
    requests = draws.some_of(range(60, 500, 10), 5)
    setting = ["--holes", joined(holes, ","), "--outcome", *map(str, requests)]
    taken = {result["fit"]: result["holes_taken"]
             for result in results_of(["translate", "--fit", joined(RULES, ","), *setting])}
    asked = taken.pop(fit)
    # The wrong fit must give the wrong answer, and most requests must find a hole.
    if asked in taken.values() or asked.count(None) > 1:
        return None
    return Question(
        ["Memory has these holes, in the order of their addresses. Sizes are in bytes.",
         table(["hole", *range(HOLES)], ["size", *holes]),
         f"{RULES[fit]} What a request leaves of a hole keeps the hole's number, and can be used "
         "again. Holes never merge, and nothing is freed. A request that fits no hole gets none, "
         "and changes nothing.",
         f"Requests for {joined(requests, ', ')} bytes arrive, in that order. Which hole does each "
         "take, and what size is left of each hole at the end?"],
        ["translate", "--fit", fit, *setting], ["holes_taken", "sizes_left"])
