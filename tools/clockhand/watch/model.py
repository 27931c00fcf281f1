"""What the host knows of the kernel: processes, spaces and rings, and what happens in a fault."""
from dataclasses import dataclass, field
from typing import Iterator, NamedTuple, Optional

from .events import D_SPACE_BASE, ERROR_WRITE, NO_PASSES, PAGE_BITS, PAGE_R, PAGE_SHIFT, Passes


class Page:
    """A resident page. Its bits are those that the kernel last saw."""

    __slots__ = ("space", "number", "frame", "bits", "next", "previous", "is_on_ring")
    next: "Page"
    previous: "Page"

    def __init__(self, space: "Space", number: int, frame: int) -> None:
        self.space, self.number, self.frame = space, number, frame
        self.bits = 0
        self.is_on_ring = False

    @property
    def address(self) -> int:
        return self.number << PAGE_SHIFT


class Ring:
    """Kept in the order in which mm/policy/set.c keeps a resident set."""

    def __init__(self) -> None:
        self.hand: Optional[Page] = None
        self.size = 0

    def add(self, page: Page) -> None:
        if self.hand is None:
            self.hand = page.previous = page
        page.previous, page.next = self.hand.previous, self.hand
        page.previous.next = self.hand.previous = page
        page.is_on_ring = True
        self.size += 1

    def remove(self, page: Page) -> None:
        page.previous.next, page.next.previous = page.next, page.previous
        if self.hand is page:
            self.hand = page.next if self.size > 1 else None
        page.is_on_ring = False
        self.size -= 1

    def from_the_hand(self, most: int) -> Iterator[Page]:
        page = self.hand
        for _ in range(min(self.size, most)):
            assert page
            yield page
            page = page.next


class Library(NamedTuple):
    """Code that was mapped while its program ran. The loader's is such code too."""

    start: int
    end: int
    place: Optional[int]  # how far into the archive its first byte lies; None for a file in swap


@dataclass(eq=False)
class Space:
    id: int
    ring: Ring
    pages: dict[int, Page] = field(default_factory=dict)  # the resident ones, by number
    users: dict[int, "Process"] = field(default_factory=dict)  # by pid
    program: Optional[str] = None  # if it is an I-space
    is_own: bool = False  # Other processes that run the program may have other I-spaces.
    libraries: list[Library] = field(default_factory=list)  # the newest first
    working_set: int = 0
    claim: int = 0  # of its process, if it is a D-space

    @property
    def owner(self) -> str:
        if self.program is not None and self.is_own and self.users:
            return f"the code of pid {next(iter(self.users))}"
        if self.program is not None:
            return f"the code of {self.program}"
        return next((f"pid {pid}" for pid in self.users), "a new process")

    def library_at(self, address: int) -> Optional[Library]:
        return next((each for each in self.libraries if each.start <= address < each.end), None)


@dataclass(eq=False)
class Process:
    pid: int
    command: str = ""
    data: Optional[Space] = None
    text: Optional[Space] = None
    is_the_shell: bool = True  # that runs the line, or a copy that has yet to exec
    is_suspended: bool = False
    fault: Optional["Fault"] = None  # the one that it is in

    @property
    def program(self) -> str:
        return self.command.partition(" ")[0]

    @property
    def label(self) -> str:
        return f"pid {self.pid} ({self.command})"

    def space_of(self, linear: int) -> Optional[Space]:
        return self.text if linear < D_SPACE_BASE else self.data


class Choice:
    """One choice of a victim, and its eviction. Pages are linear addresses with their bits."""

    passes: Passes = NO_PASSES
    victim: Optional[Page] = None
    victim_bits = last_use = counter = slot = 0
    owner = reason = ""
    is_evicted = is_dirty = is_written = False
    for_surplus: Optional[bool] = None  # as NEIGHBOUR gave it, if one came before

    def __init__(self, space: Optional[Space], ring: Ring, virtual_time: int, size: int) -> None:
        self.space, self.ring = space, ring  # the global ring has no space
        self.users = set(space.users if space else ())  # their pids, at the time
        self.virtual_time, self.size = virtual_time, size
        self.cleared: list[tuple[int, int]] = []  # space and page, of those that lost R
        self.cleaned: list[tuple[int, int]] = []  # of those whose write was started


@dataclass
class Batch:
    """Pages that leave a space together, for a TrimReason; or, with none, are prepaged."""

    space: Space
    owner: str
    reason: Optional[int]
    pages: list[int] = field(default_factory=list)
    writes: int = 0


class Fault:
    """Times are in cycles. Until it is over, it has no result."""

    result: Optional[int] = None
    source: Optional[int] = None  # the kind of event that filled or found its frame
    copied_to: Optional[int] = None
    caught_signal = 0  # if it failed, and a handler of the program is to run
    frame = slot = read_ahead = 0
    found_with = ""  # whose frame it was given, if another page was known to have that frame
    is_soft = grew_the_stack = is_pinned = is_locked = False

    def __init__(self, number: int, process: Process, now: int,
                 address: int, eip: int, error: int) -> None:
        self.number, self.process = number, process
        self.start = self.end = now
        self.address, self.eip, self.error = address, eip, error
        self.work: list[Choice | Batch] = []  # done to find it a frame

    @property
    def page_address(self) -> int:
        return self.address >> PAGE_SHIFT << PAGE_SHIFT

    @property
    def is_write(self) -> bool:
        return bool(self.error & ERROR_WRITE)

    @property
    def bits(self) -> int:
        """Those that the hardware will set, when the instruction runs again."""
        return PAGE_BITS if self.is_write else PAGE_R
