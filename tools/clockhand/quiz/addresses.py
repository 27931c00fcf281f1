"""Questions that translate an address, through page tables or segments.

About one address in five traps, so that a student has to check each of them.
"""
from .draws import Draws
from .question import Question, joined, table

TRAPS = 5
DECIMAL = "All numbers are decimal, and all sizes are in bytes."
FRAME_RULE = "Frame f starts at physical address f times the page size."


def _one_level(draws: Draws) -> Question:
    size = 1 << draws.between(8, 12)
    frames = [str(frame) for frame in draws.some_of(range(8, 32), 8)]
    absent, also_absent, present = draws.some_of(range(1, 8), 3)
    frames[absent] = frames[also_absent] = "-"
    address = (absent if draws.one_in(TRAPS) else present) * size + draws.between(1, size - 1)
    return Question(
        [f"{DECIMAL} A page has {size} bytes. {FRAME_RULE} In this page table, a dash marks a page "
         "that is not in memory:",
         table(["page", *range(8)], ["frame", *frames]),
         f"Split the virtual address {address} into its page and offset. Give its physical "
         "address, or say that there is none because it faults."],
        ["translate", "--page-size", str(size), "--page-table", joined(frames, ","), str(address)],
        ["page", "offset", "physical"])


def _two_level(draws: Draws) -> Question:
    top, low, offset = draws.one_of([(10, 10, 12), (4, 4, 8), (3, 5, 8), (5, 5, 10), (6, 6, 12)])
    first, second, other = draws.some_of(range(1, 1 << top), 3)
    address = (first << low | second) << offset | draws.between(1, (1 << offset) - 1)
    pages = [(second, first), (first, other), (other, second), (first, second ^ 1)]
    pages.append((other, first) if draws.one_in(TRAPS) else (first, second))
    entries = list(zip(sorted(set(pages)), draws.some_of(range(1, 200), len(pages))))
    return Question(
        [f"A virtual address has {top + low + offset} bits. The top {top} are the index into the "
         f"directory, the next {low} the index into a page table, and the low {offset} the offset. "
         f"{FRAME_RULE} Numbers are decimal unless they start with 0x. Only these pages are in "
         "memory:",
         table(["directory index", "table index", "frame"],
               *([*page, frame] for page, frame in entries)),
         f"Split the virtual address 0x{address:X} into its two indexes and its offset. Give its "
         "physical address, or say that there is none because it faults."],
        ["translate", "--split", f"{top},{low},{offset}", "--page-table",
         joined((f"{joined(page, '.')}:{frame}" for page, frame in entries), ","),
         f"0x{address:X}"], ["indexes", "offset", "physical"])


def translation(draws: Draws, form: str) -> Question:
    return _one_level(draws) if form == "one-level" else _two_level(draws)


def _offset_near(draws: Draws, length: int) -> int:
    """An offset in the upper half of a segment of LENGTH bytes, or a little past its end."""
    if draws.one_in(TRAPS):
        return length + draws.below(2) * draws.below(50)
    return draws.between(length // 2, length - 1)


def _unpaged(draws: Draws, by_top_bits: bool) -> Question:
    # Each segment lies in a thousand bytes of its own, so no two overlap.
    segments = [(1000 * place + draws.between(10, 190, 10), draws.between(100, 800, 10))
                for place in draws.some_of(range(1, 10), 4)]
    number = draws.between(1, 3)
    offset = _offset_near(draws, segments[number][1])
    command = ["translate", "--segments",
               joined((f"{base}+{length}" for base, length in segments), ",")]
    if by_top_bits:
        bits = draws.between(12, 16)
        address = number << (bits - 2) | offset
        ask = (f"A virtual address has {bits} bits. The top 2 are the segment, and the rest are "
               f"the offset. Split the virtual address {address} into these. Give its physical "
               "address")
        command += ["--address-bits", str(bits), "--segment-bits", "2", str(address)]
    else:
        ask = f"Give the physical address of offset {offset} in segment {number}"
        command.append(f"{number}:{offset}")
    return Question(
        [f"{DECIMAL} Each segment starts at its base and grows upwards. Offsets count from 0, and "
         "one that is not below the segment's length traps.",
         table(["segment", "base", "length"],
               *([index, *segment] for index, segment in enumerate(segments))),
         f"{ask}, or say that there is none because it traps."],
        command, ["segment", "segment_offset"] * by_top_bits + ["physical"])


def _paged(draws: Draws) -> Question:
    size = 1 << draws.between(8, 10)
    free = iter(draws.some_of(range(4, 40), 12))
    frames = [[next(free) for _ in range(draws.between(2, 4))] for _ in range(3)]
    lengths = [len(own) * size - draws.between(60, size // 2) for own in frames]
    number = draws.below(3)
    offset = _offset_near(draws, lengths[number])
    return Question(
        [f"{DECIMAL} Each segment has its own page table, and a page has {size} bytes. "
         f"{FRAME_RULE} Offsets count from 0, and one that is not below the segment's length "
         "traps.",
         table(["segment", "length", "frames, from page 0 on"],
               *([index, lengths[index], joined(own)] for index, own in enumerate(frames))),
         f"Give the physical address of offset {offset} in segment {number}, or say that there is "
         "none because it traps."],
        ["translate", "--page-size", str(size), "--segments",
         joined((f"{length}@{joined(own, '/')}" for length, own in zip(lengths, frames)), ","),
         f"{number}:{offset}"], ["physical"])


def segments(draws: Draws, form: str) -> Question:
    return _paged(draws) if form == "paged" else _unpaged(draws, form == "top-bits")
