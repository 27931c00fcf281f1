"""Questions on what paging costs: the sizes of tables, and access times."""
from .draws import Draws
from .question import Question, joined

ASK_TIME = "What is the effective access time, which is the mean, in ns? Do not round."


def table_size(draws: Draws, form: str) -> Question:
    entry, offset = draws.one_of([4, 8, 16]), draws.between(9, 16)
    if form == "one-level":
        bits = draws.between(24, 40)
        return Question(
            [f"A virtual address has {bits} bits, and names a byte. A page has {1 << offset} "
             "bytes. A one-level page table has an entry for every virtual page, and an entry has "
             f"{entry} bytes.",
             "How many entries does the table have, and how many bytes?"],
            ["translate", "--table-size", "--address-bits", str(bits), "--page-size",
             str(1 << offset), "--entry-size", str(entry)], ["entries", "bytes"])
    top, low = draws.some_of(range(6, 13), 2)
    return Question(
        [f"A virtual address has {top + low + offset} bits. The top {top} are the index into the "
         f"directory, the next {low} the index into a page table, and the low {offset} the offset. "
         f"An entry of either has {entry} bytes. The directory always exists, and a page table "
         "only if one of its pages is mapped. Neither is rounded up to whole pages.",
         "How many bytes do the directory and the page tables take together, at least (with one "
         "page mapped) and at most (with every page mapped)?"],
        ["translate", "--table-size", "--split", joined([top, low, offset], ","), "--entry-size",
         str(entry)], ["least_bytes", "most_bytes"])


def access_time(draws: Draws, form: str) -> Question:
    memory = draws.between(50, 200, 10)
    if form == "tlb":
        tlb, hits, levels = draws.between(2, 20), draws.between(75, 99), draws.between(2, 4)
        return Question(
            [f"Every access first looks in the TLB, which takes {tlb} ns whether it hits or "
             f"misses. {hits}% of accesses hit. A miss then reads one entry from each of {levels} "
             "levels of page tables in memory, and does not look in the TLB again. After a hit or "
             f"a miss, the data is read from memory. One read of memory takes {memory} ns. Nothing "
             "overlaps, and there are no caches and no page faults.", ASK_TIME],
            ["translate", "--tlb-time", f"{tlb}ns", "--hit-rate", f"{hits}%", "--levels",
             str(levels), "--memory-time", f"{memory}ns"], ["effective_access_ns"])
    period = draws.one_of([1000, 2000, 2500, 5000, 10000])
    clean, dirty = draws.between(2, 10), draws.between(10, 90, 10)
    return Question(
        [f"One access in {period} faults. An access that does not fault takes {memory} ns in all. "
         f"One that faults takes {clean} ms in all if the victim is clean, and {2 * clean} ms in "
         f"all if it is modified, as {dirty}% of victims are. 1 ms is 1000000 ns.", ASK_TIME],
        ["translate", "--fault-rate", f"1/{period}", "--memory-time", f"{memory}ns", "--disk-time",
         f"{clean}ms", "--dirty-time", f"{2 * clean}ms", "--dirty-rate", f"{dirty}%"],
        ["effective_access_ns"])
