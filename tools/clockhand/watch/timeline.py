"""A run against time, in a bounded space: columns widen, and rows merge, as it grows."""
from typing import Callable, Sequence

MOST_COLUMNS = 1024
MOST_LANES = 32
MOST_CELLS = 400_000
USED, EVICTED, FAULTED = 1, 2, 4  # what a cell can say of a page

Sample = dict[str, Sequence[float]]


class Timeline:
    """Samples, taken where one column ends, and marks on the pages of each lane."""

    def __init__(self, width: int, sample: Callable[[int], Sample]) -> None:
        self.width = width  # of a column
        self.column = 0
        self.column_ends = width
        self.row_shift = 0  # a row has 2^this pages
        self.samples: list[Sample] = []
        self._sample = sample
        self._cells: dict[tuple[int, int, int], int] = {}  # by lane, row and column

    def advance(self, now: int) -> None:
        """Call it when NOW has reached column_ends."""
        while now >= self.width * MOST_COLUMNS:
            self.width *= 2
            self.samples = self.samples[1::2]
            self._merge(0, 1)
        self.column = now // self.width
        self.column_ends = (self.column + 1) * self.width
        while len(self.samples) < self.column:
            self.samples.append(self._sample((len(self.samples) + 1) * self.width))

    def _merge(self, row_shift: int, column_shift: int) -> None:
        old, self._cells = self._cells, {}
        self.row_shift += row_shift
        for (lane, row, column), marks in old.items():
            key = lane, row >> row_shift, column >> column_shift
            self._cells[key] = self._cells.get(key, 0) | marks

    def mark(self, lane: int, page: int, mark: int) -> None:
        key, cells = (lane, page >> self.row_shift, self.column), self._cells
        cells[key] = cells.get(key, 0) | mark
        while len(self._cells) > MOST_CELLS:
            self._merge(1, 0)

    def finish(self, end: int) -> None:
        self.advance(end)
        if end % self.width or not self.samples:
            self.samples.append(self._sample(end))

    def series(self, name: str, index: int) -> list[float]:
        return [sample[name][index] if name in sample else 0 for sample in self.samples]

    def pages(self, lane: int, name_of: Callable[[int], str]) -> dict[str, object]:
        """The names of a lane's rows, and for each its cells: 8 times a column, plus its marks."""
        rows: dict[int, list[int]] = {}
        for (its_lane, row, column), marks in self._cells.items():
            if its_lane == lane:
                rows.setdefault(row << self.row_shift, []).append(column << 3 | marks)
        pages = sorted(rows)
        return {"rows": [name_of(page) for page in pages], "cells": [rows[page] for page in pages]}
