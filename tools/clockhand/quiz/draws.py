"""Random draws that are the same on every host and in every version of Python.

Python's own `random` promises that only for its plainest function, so these come from SHA-256.
"""
import hashlib
from typing import Iterable, TypeVar

Item = TypeVar("Item")


class Draws:
    """A stream of draws, which depends on nothing but its NAME."""

    def __init__(self, name: str) -> None:
        self._name, self._made = name, 0

    def below(self, limit: int) -> int:
        self._made += 1
        digest = hashlib.sha256(f"{self._name} {self._made}".encode()).digest()
        return int.from_bytes(digest, "big") % limit

    def between(self, least: int, most: int, step: int = 1) -> int:
        return least + step * self.below((most - least) // step + 1)

    def one_in(self, times: int) -> bool:
        return self.below(times) == 0

    def some_of(self, items: Iterable[Item], count: int) -> list[Item]:
        """COUNT of the items, in a random order. None is drawn twice."""
        left = list(items)
        return [left.pop(self.below(len(left))) for _ in range(count)]

    def one_of(self, items: Iterable[Item]) -> Item:
        return self.some_of(items, 1)[0]
