"""Which steps a report's clock keeps, when it cannot keep them all."""
from typing import Generic, TypeVar

MOST_BYTES = 10_000_000
STRETCH = 20  # faults in a row
FIRST_STRETCHES = 5  # which are always kept

Step = TypeVar("Step")


class Selection(Generic[Step]):
    """Keeps every step while they fit, and then every second stretch, every fourth, and so on."""

    def __init__(self, numbers: range) -> None:
        self._numbers = range(max(numbers.start, 1), numbers.stop)
        self._stride = 1
        self._kept: list[tuple[int, Step, int]] = []  # each with its fault's number and its size
        self._bytes = 0
        self._is_full = False

    def wants(self, number: int) -> bool:
        stretch = (number - self._numbers.start) // STRETCH
        return (number in self._numbers and not self._is_full
                and (stretch % self._stride == 0 or stretch < FIRST_STRETCHES))

    def add(self, number: int, step: Step, size: int) -> None:
        self._kept.append((number, step, size))
        self._bytes += size
        while self._bytes > MOST_BYTES and not self._is_full:
            self._thin_out()

    def _thin_out(self) -> None:
        latest = max(number for number, _, _ in self._kept)
        if latest - self._numbers.start < FIRST_STRETCHES * STRETCH:
            self._is_full = True
            return
        self._stride *= 2
        self._kept = [each for each in self._kept if self.wants(each[0])]
        self._bytes = sum(size for _, _, size in self._kept)

    def steps(self) -> list[Step]:
        return [step for _, step, _ in sorted(self._kept, key=lambda each: each[0])]

    def notes(self, faults: int) -> list[str]:
        notes = []
        first, last = self._numbers.start, self._numbers.stop - 1
        if first > 1 or last < faults:
            end = f"to {last:,}" if last < faults else "onwards"
            notes.append(f"As asked, the clock has only faults {first:,} {end}, of {faults:,}.")
        if self._stride > 1 or self._is_full:
            kept = ("the first that fit" if self._is_full else
                    f"the first {FIRST_STRETCHES * STRETCH} faults, and then {STRETCH} in a row "
                    f"out of every {self._stride * STRETCH:,}")
            notes.append(f"Summarised: of {faults:,} faults the clock has {len(self._kept):,} "
                         f"steps: {kept}. For others, run it again with --report-faults A-B.")
        return notes
