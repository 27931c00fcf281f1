/* The options of `sim`. Each meaning serves both the help and the conventions above a table. */
#include "paging/options.h"

#include "common/quantity.h"
#include "input/input.h"
#include "lib/abi/options.h"
#include "paging/policies.h"
#include "paging/start.h"

// clang-format off
const struct option sim_options[SIM_OPTIONS] = {
    [OPTION_POLICY] = {"policy", TAKES_WORD, "the algorithm: one of those below, or all (clock)",
        .words = policy_names, .placeholder = "NAME", .heading = "replacement, with times in references:"},
    [OPTION_TAU] = {"tau", TAKES_NUMBER, "the working-set window, in references",
        0, 0, UINT32_MAX},
    [OPTION_TICK] = {"tick", TAKES_NUMBER, "references between ticks; with 0, only | is a tick",
        0, 0, UINT32_MAX},
    [OPTION_SCAN] = {"scan", TAKES_NUMBER, "the most pages in one turn of the hand",
        DEFAULT_SCAN, 1, UINT32_MAX},
    [OPTION_SPREAD] = {"spread", TAKES_NUMBER, "frames between the hands; 0 is half the ring",
        0, 0, UINT32_MAX},
    [OPTION_AGE_BITS] = {"age-bits", TAKES_NUMBER, "bits in an aging counter",
        DEFAULT_AGE_BITS, 1, MOST_AGE_BITS},
    [OPTION_AGE_START] = {"age-start", TAKES_WORD, "the aging counter of a page just loaded",
        WORDS(AGE_START_WORDS)},
    [OPTION_FALLBACK] = {"fallback", TAKES_WORD, "the victim if all pages seen are in the working set",
        WORDS(FALLBACK_WORDS)},
    [OPTION_TIES] = {"ties", TAKES_WORD, "among equals: the lowest frame (wsclock: first seen), a draw, first loaded, or least recent",
        WORDS(TIES_WORDS, "fifo", "lru")},
    [OPTION_SEED] = {"seed", TAKES_NUMBER, "where random draws start", DEFAULT_SEED, 0, UINT32_MAX},
    [OPTION_LOAD_R] = {"load-r", TAKES_NUMBER, "the R bit after the reference that loads a page",
        1, 0, 1},
    [OPTION_ALLOC] = {"alloc", TAKES_WORD, "one memory for all processes, or a fixed share for each",
        WORDS("global", "fixed")},
    [OPTION_OTHER_CPU] = {"other-cpu", TAKES_NUMBER, "references by another CPU for each page that the hand passes",
        0, 0, 64},

    [OPTION_TABLE] = {"table", TAKES_WORD, "the design of the page table",
        WORDS("linear", "two-level", "multi-level", "inverted"), .heading = "translation:"},
    [OPTION_ADDRESS_BITS] = {"address-bits", TAKES_NUMBER, "bits in a virtual address", 0, 1, 64},
    [OPTION_ENTRY_SIZE] = {"entry-size", TAKES_SIZE, "bytes in a page-table entry", 0, 1, 64},
    [OPTION_TLB] = {"tlb", TAKES_NUMBER, "entries in the TLB", 0, 1, 1 << 20},
    [OPTION_TLB_WAYS] = {"tlb-ways", TAKES_NUMBER, "entries in each set of it; 0 is fully associative",
        0, 0, 1 << 20},
    [OPTION_TLB_POLICY] = {"tlb-policy", TAKES_WORD, "which TLB entry makes room",
        WORDS("lru", "fifo", "random")},
    [OPTION_TLB_SWITCH] = {"tlb-switch", TAKES_WORD, "a switch of space empties the TLB, or entries have tags",
        WORDS("flush", "tagged")},
    [OPTION_KERNEL_SPACE] = {"kernel-space", TAKES_WORD, "the kernel is in every space, or in its own",
        WORDS("none", "shared", "apart")},
    [OPTION_KERNEL_EVERY] = {"kernel-every", TAKES_NUMBER, "references between system calls",
        100, 1, UINT32_MAX},
    [OPTION_KERNEL_PAGES] = {"kernel-pages", TAKES_NUMBER, "pages that the kernel touches in each",
        4, 1, 1024},
    [OPTION_TLB_TIME] = {"tlb-time", TAKES_TIME, "a look in the TLB, hit or miss",
        NANOSECOND, .bare_unit = NANOSECOND},
    [OPTION_MEMORY_TIME] = {"memory-time", TAKES_TIME, "one access to memory",
        100 * NANOSECOND, .bare_unit = NANOSECOND},
    [OPTION_DISK_TIME] = {"disk-time", TAKES_TIME, "a disk request, for each fault and each write",
        8 * MILLISECOND, .bare_unit = MILLISECOND},
    [OPTION_DISK_RATE] = {"disk-rate", TAKES_SIZE, "bytes a second, on top of that; 0 is at once",
        0, 0, 1ULL << 40},

    [OPTION_PLACEMENT] = {"placement", TAKES_WORD, "any free frame, or one of the page's cache colour",
        WORDS("any", "coloured"), .heading = "placement:"},
    [OPTION_CACHE] = {"cache", TAKES_SIZE, "bytes in the physically indexed cache",
        256 << 10, 1, 1 << 28},
    [OPTION_CACHE_WAYS] = {"cache-ways", TAKES_NUMBER, "lines in each set of it", 1, 1, 1 << 20},
    [OPTION_CACHE_LINE] = {"cache-line", TAKES_SIZE, "bytes in a line", 64, 16, 4096},
    [OPTION_NUMA] = {"numa", TAKES_WORD, "a page goes to the node that faults, or to each in turn",
        WORDS("first-touch", "interleaved")},
    [OPTION_NODES] = {"nodes", TAKES_NUMBER, "NUMA nodes; processes are dealt out to them", 2, 1, 1024},

    [OPTION_PAGE_SIZE] = {"page-size", TAKES_SIZE, "bytes in a page; the input is then addresses",
        4096, 1, 1 << 30, .heading = "memory:"},
    [OPTION_MEMORY] = {"memory", TAKES_SIZE, "bytes of memory, which give the number of frames",
        0, 1, 1ULL << 50},
    [OPTION_FRAMES] = {"frames", TAKES_NUMBER, "frames of memory", 0, 1, MAX_FRAMES},
    [OPTION_SPLIT] = {"split", TAKES_TEXT, "bits of each table index and of the offset",
        .placeholder = "9,9,9,9,12"},
    [OPTION_QUOTA] = {"quota", TAKES_TEXT, "the frames of each process, under --alloc fixed",
        .placeholder = "A=3,B=2"},

    [OPTION_START] = {"start", TAKES_TEXT, "the frames at first, as in '4* >5 6*+@20', or a CSV file",
        .placeholder = "STATE", .heading = "a starting state; with no string, which page goes next:"},
    [OPTION_NOW] = {"now", TAKES_NUMBER, "the time of that state, if later than all times in it",
        0, 0, MAX_START_TIME},
    [OPTION_R_BITS] = {"r-bits", TAKES_NOTHING, "the input is the R bits at each tick, as in '0110 1010'"},

    [OPTION_INPUT] = {"input", TAKES_WORD, "the input's format",
        WORDS("auto", "string", "access-first", "address-first", "pin", "csv", "dinero"), .heading = "input:"},
    [OPTION_COLUMNS] = {"columns", TAKES_TEXT, "what each holds: page, address, access, write, pid, size or -",
        .placeholder = "LIST"},
    [OPTION_SKIP] = {"skip", TAKES_NUMBER, "lines to pass over at the start", 0, 0, UINT64_MAX},
    [OPTION_RADIX] = {"radix", TAKES_WORD, "how to read numbers without 0x", WORDS("auto", "10", "16", "2")},
    [OPTION_PID] = {"pid", TAKES_NUMBER, "read only this process", 0, 0, MAX_PID},
    [OPTION_QUANTUM] = {"quantum", TAKES_NUMBER, "accesses in a turn, when several traces take turns",
        100, 1, UINT32_MAX},
    [OPTION_THREADS] = {"threads", TAKES_NOTHING, "the processes share one address space"},

    [OPTION_KERNEL] = {"kernel", TAKES_NOTHING, "boot the kernel, and have a program touch the pages",
        .heading = "on the real MMU:"},
    [OPTION_QEMU] = {"qemu", TAKES_TEXT, "further arguments for QEMU", .placeholder = "'ARGS'"},
    [OPTION_TIMEOUT] = {"timeout", TAKES_TEXT, "wall-clock limit, as for `run`", .placeholder = "S"},
    [OPTION_CHECK] = {"check", TAKES_NOTHING, "verify the memory manager's invariants as it runs"},

    [OPTION_FORMAT] = {"format", TAKES_WORD, "how to print",
        WORDS("text", "markdown", "csv", "latex", "json"), .heading = "output:"},
    [OPTION_MARKDOWN] = {"markdown", TAKES_NOTHING, "the same as --format markdown"},
    [OPTION_CSV] = {"csv", TAKES_NOTHING, "the same as --format csv"},
    [OPTION_LATEX] = {"latex", TAKES_NOTHING, "the same as --format latex"},
    [OPTION_JSON] = {"json", TAKES_NOTHING, "one JSON object per run, one per line"},
    [OPTION_SUMMARY] = {"summary", TAKES_NOTHING, "only the totals, even of a short string"},
    [OPTION_DIRTY] = {"dirty", TAKES_NOTHING, "count the pages still dirty at the end, of any input"},
    [OPTION_STEPS] = {"steps", TAKES_TEXT, "write a line of JSON about each fault", .placeholder = "FILE"},
    [OPTION_REPORT] = {"report", TAKES_TEXT, "write charts and the animated clock, as HTML", .placeholder = "FILE"},
    [OPTION_REPORT_FAULTS] = {"report-faults", TAKES_TEXT, "the faults that its clock steps through (all that fit)", .placeholder = "A-B"},
    [OPTION_PLOT] = {"plot", TAKES_TEXT, "draw the results, as PNG, SVG or PDF", .placeholder = "FILE"},
    [OPTION_PLOT_DATA] = {"plot-data", TAKES_TEXT, "write what --plot draws, as JSON", .placeholder = "FILE"},
};
// clang-format on

static const struct syntax syntax = {
    "sim",
    sim_options,
    SIM_OPTIONS,
    RUN_OPTIONS,
    "usage: clockhand sim [OPTIONS] 'STRING' | FILE... | -\n\n"
    "Runs a reference string or a trace through the kernel's own replacement policies. In a\n"
    "string, 3w is a write and | is a tick. Several traces take turns, as processes.\n\n"
    "A list, such as fifo,lru or 1-7 or 100-900:100, runs every combination and compares them.\n"
    "The default is in brackets, or is the first word. --frames and --tau are 3 and 4 for up to\n"
    "1000 references, and 256 and 10000 for more.\n",
    "  clockhand sim --policy clock --frames 3 '2 3 2 1 5 2 4 5 3 2 5 2'\n"
    "  clockhand sim --policy fifo,lru --frames 1-7 '0 1 2 3 0 1 4 0 1 2 3 4'\n"
    "  clockhand sim --policy aging --age-bits 3 --latex '2 3 2w | 1 5 | 2 4 5 3'\n"
    "  clockhand sim --policy clock --start '4* >5* 6'\n"
    "  clockhand sim --policy lru --frames 4 --alloc global,fixed 'A0 B0 A1 A2 A0 B0'\n"
    "  clockhand sim --kernel --policy opt --frames 3 '2 3 2 1 5 2 4 5 3 2 5 2'\n"
    "  clockhand sim --policy ws-window --tau 2000 --plot set.png example:program\n"
    "  clockhand sim --tlb 16,64,256 --table two-level example:columns\n"
    "  valgrind --tool=lackey --trace-mem=yes --log-fd=9 ls 9>&1 >/dev/null | clockhand sim -\n",
};

bool options_read(struct arguments *arguments, char **words)
{
    policies_init();
    if (arguments_read(arguments, &syntax, words))
        return true;
    policies_print_help();
    return false;
}
