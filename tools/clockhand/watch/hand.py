"""Words what a policy did to find a victim. The kernel and the simulator share these words."""
from typing import Callable, Iterator, NamedTuple, Optional, Sequence, TypeVar

from ..base.policies import Policy
from ..show.summary import counted
from .events import PAGE_M, PAGE_R

Item = TypeVar("Item")
Line = tuple[str, str]  # a step of the story, and what happened in it

MOST_TOLD_ONE_BY_ONE = 8
MOST_NAMED = 4


class Visit(NamedTuple):
    """A page that the hand left behind, with the bits that it found."""

    name: str
    bits: int
    age: int
    was_cleared: bool
    was_cleaned: bool


def some(items: Sequence[Item], name: Callable[[Item], str] = str) -> str:
    more = len(items) - MOST_NAMED
    return ", ".join(map(name, items[:MOST_NAMED])) + (f" and {more:,} more" if more > 0 else "")


class HandWords:
    def __init__(self, policy: Policy, tau: int, unit: str) -> None:
        self._policy, self._tau, self._unit = policy, tau, unit

    def why_passed(self, visit: Visit) -> str:
        if visit.was_cleared:
            return "R=1, so spared, and R is cleared"
        if visit.bits & PAGE_R:
            return "R=1, so spared"
        if visit.was_cleaned:
            return "R=0 but dirty, so a write is started"
        if self._policy.has_last_use and visit.age <= self._tau:
            return f"R=0, but used within tau ({self._tau:,}{self._unit})"
        if self._policy.has_counter:
            return "R=0, but a counter above 0"
        return "R=0, but dirty or still being written" if visit.bits & PAGE_M else "R=0"

    def _named(self, visit: Visit) -> str:
        has_age = self._policy.has_last_use and not visit.bits & PAGE_R
        return f"{visit.name} (age {visit.age:,})" if has_age else visit.name

    def passes(self, visits: Sequence[Visit], ring: str) -> Iterator[Line]:
        """A few pages are told one by one, and many by their reasons."""
        if not visits:
            return
        yield "hand", f"passes {counted(len(visits), 'page')} on {ring}"
        if len(visits) <= MOST_TOLD_ONE_BY_ONE:
            for visit in visits:
                yield "", f"page {self._named(visit)} has {self.why_passed(visit)}"
            return
        groups: dict[str, list[Visit]] = {}
        for visit in visits:
            groups.setdefault(self.why_passed(visit), []).append(visit)
        for why, group in groups.items():
            yield "", f"{len(group):,} with {why}: {some(group, self._named)}"

    @staticmethod
    def cleared_apart(names: Sequence[str]) -> Iterator[Line]:
        """By a front hand, or at the head of a queue."""
        if names:
            yield "clear", f"{counted(len(names), 'page')} had R=1, now cleared: {some(names)}"

    def victim(self, name: str, frame: int | str, bits: int, age: int, counter: int,
               reason: str, owner: Optional[str] = None) -> Line:
        facts = [f"R={bits & PAGE_R} M={bits // PAGE_M}"]
        if self._policy.has_last_use:
            facts.append(f"age {age:,}{self._unit}")
        if self._policy.has_counter:
            facts.append(f"counter {counter:,}")
        whose = f" of {owner}" if owner else ""
        return "victim", f"{name}{whose} in frame {frame} ({', '.join(facts)}): {reason}"
