"""Works out each step of a hand, whether the kernel reports the steps or only the whole turn."""
from .events import PAGE_M, PAGE_SHIFT, Transfer
from .mirror import Mirror
from .model import Passed


class ModifiedFrames:
    """Knows for each frame what frame_is_modified in mm/store/frame.h would say."""

    def __init__(self) -> None:
        self.all: set[int] = set()  # These are dirty, or are being written.
        self._dirty: set[int] = set()

    def at_dirty(self, frame: int, _b: int = 0, _c: int = 0) -> None:
        self._dirty.add(frame)
        self.all.add(frame)

    def at_used(self, _space: int, address: int, frame: int) -> None:
        if address & PAGE_M:
            self.at_dirty(frame)

    def at_cow_copy(self, _space: int, _address: int, frame: int) -> None:
        self.at_dirty(frame)

    def _note_fill(self, _space: int, _address: int, frame: int) -> None:
        self._dirty.discard(frame)
        self.all.discard(frame)

    at_swap_in = at_text_load = at_file_load = at_zero_fill = _note_fill

    def at_swap_out(self, frame: int, _slot: int, _c: int) -> None:
        self._dirty.discard(frame)
        self.all.add(frame)

    def at_disk_done(self, frame: int, transfer: int, _has_failed: int) -> None:
        if transfer == Transfer.TO_SWAP and frame not in self._dirty:
            self.all.discard(frame)


class Turns:
    """Gathers the pages that a hand passes."""

    def __init__(self, mirror: Mirror) -> None:
        self._passes: list[Passed] = []
        self._modified = ModifiedFrames()
        self._mirror = mirror
        self._last_uses: list[int] = []  # These are for the turn that is about to be reported.
        mirror.listen(self._modified)
        mirror.listen(self)

    def take_passes(self) -> list[Passed]:
        """Returns the pages that were passed since the last call."""
        passes, self._passes = self._passes, []
        return passes

    def at_pass(self, space: int, address: int, last_use: int) -> None:
        self._passes.append((space, address, last_use))

    def at_last_uses(self, first: int, second: int, third: int) -> None:
        self._last_uses += first, second, third

    def at_turn(self, space: int, address: int, length: int) -> None:
        page, modified = self._mirror.page(space, address), self._modified.all
        assert page
        for last_use in self._last_uses[:length]:
            bits = PAGE_M if page.frame in modified else 0
            self._passes.append((page.space.id, page.number << PAGE_SHIFT | bits, last_use))
            page = page.next
        self._last_uses.clear()
