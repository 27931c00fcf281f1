/* `clockhand translate`: its options, and which exercise they ask for. */
#include "translate/translate.h"

#include <stdarg.h>

#include "common/quantity.h"

// clang-format off
static const struct option options[EXERCISE_OPTIONS] = {
    [EXERCISE_FIT] = {"fit", TAKES_WORD, "which hole a request takes; a list works each in turn",
        WORDS("first", "best", "worst", "next"), .heading = "placing requests in holes:"},
    [EXERCISE_HOLES] = {"holes", TAKES_TEXT, "the free holes, in the order of their addresses",
        .placeholder = "SIZE,..."},
    [EXERCISE_OUTCOME] = {"outcome", TAKES_NOTHING,
        "sum up each fit; JSON then has one object for each fit"},
    [EXERCISE_PAGE_SIZE] = {"page-size", TAKES_SIZE, "bytes in a page", 4096, 1, 1ULL << 63,
        .heading = "pages and segments:"},
    [EXERCISE_SPLIT] = {"split", TAKES_TEXT, "bits of each table index and of the offset",
        .placeholder = "10,10,12"},
    [EXERCISE_ADDRESS_BITS] = {"address-bits", TAKES_NUMBER, "bits in a virtual address", 0, 1, 64},
    [EXERCISE_PAGE_TABLE] = {"page-table", TAKES_TEXT,
        "frames from page 0 on, - if absent; or PAGE:FRAME pairs", .placeholder = "5,6,-,2"},
    [EXERCISE_FREE_FRAMES] = {"free-frames", TAKES_TEXT,
        "a fault loads its page into the next of these, and goes on", .placeholder = "7,3"},
    [EXERCISE_SEGMENTS] = {"segments", TAKES_TEXT,
        "each BASE+LENGTH; BASE-LENGTH grows down; LENGTH@FRAME/FRAME has pages",
        .placeholder = "LIST"},
    [EXERCISE_SEGMENT_BITS] = {"segment-bits", TAKES_NUMBER,
        "so many top bits of an address choose the segment", 0, 1, 63},
    [EXERCISE_RADIX] = {"radix", TAKES_WORD, "of addresses and tables, but not of sizes",
        WORDS("10", "2", "16")},
    [EXERCISE_TABLE_SIZE] = {"table-size", TAKES_NOTHING, "work out how large the page table is",
        .heading = "table sizes:"},
    [EXERCISE_PHYSICAL_BITS] = {"physical-bits", TAKES_NUMBER,
        "bits in a physical address, for an inverted table", 0, 1, 64},
    [EXERCISE_ENTRY_SIZE] = {"entry-size", TAKES_SIZE, "bytes in an entry", 4, 1, 64},
    [EXERCISE_HIT_RATE] = {"hit-rate", TAKES_TEXT, "the share of accesses that hit in the TLB",
        .placeholder = "80%", .heading = "effective access time:"},
    [EXERCISE_TLB_TIME] = {"tlb-time", TAKES_TIME, "a look in the TLB; a bare number is in ns (0)",
        .bare_unit = NANOSECOND},
    [EXERCISE_MEMORY_TIME] = {"memory-time", TAKES_TIME, "one access to memory; a bare number is in ns",
        .bare_unit = NANOSECOND},
    [EXERCISE_LEVELS] = {"levels", TAKES_NUMBER, "tables read at a TLB miss", 1, 0, MAX_LEVELS},
    [EXERCISE_OVERLAP] = {"overlap", TAKES_NOTHING, "a miss does not pay the TLB's time"},
    [EXERCISE_FAULT_RATE] = {"fault-rate", TAKES_TEXT, "the share of accesses that fault",
        .placeholder = "1/1000"},
    [EXERCISE_DISK_TIME] = {"disk-time", TAKES_TIME, "serving a fault; a bare number is in ms",
        .bare_unit = MILLISECOND},
    [EXERCISE_DIRTY_RATE] = {"dirty-rate", TAKES_TEXT, "the share of faults whose victim is modified",
        .placeholder = "70%"},
    [EXERCISE_DIRTY_TIME] = {"dirty-time", TAKES_TIME,
        "all of serving such a fault (twice --disk-time)", .bare_unit = MILLISECOND},
    [EXERCISE_TARGET_TIME] = {"target-time", TAKES_TIME,
        "find the fault rate or hit rate that gives this time", .bare_unit = NANOSECOND},
    [EXERCISE_JSON] = {"json", TAKES_NOTHING, "one JSON object per argument, one per line",
        .heading = "output:"},
};
// clang-format on

static const struct syntax syntax = {
    "translate",
    options,
    EXERCISE_OPTIONS,
    EXERCISE_FIT + 1,
    "usage: clockhand translate [OPTIONS] [ADDRESS | PAGE:OFFSET | SEGMENT:OFFSET | REQUEST]...\n\n"
    "Works an address-translation exercise step by step. Numbers may be written as 4096,\n"
    "0x1000, 0b101, 2^12, 4K, 4KB or 4KiB; K is 1024.\n",
    "  clockhand translate --page-size 1K 3085 42095\n"
    "  clockhand translate --split 10,10,12 0x00403A7C\n"
    "  clockhand translate --page-size 4 --page-table 5,6,1,2 13\n"
    "  clockhand translate --segments 219+600,2300+14,90+100 0:430 2:500\n"
    "  clockhand translate --page-size 1K --segments 3000@5/9/-,500@2 0:1100 1:20\n"
    "  clockhand translate --holes 100,500,200,300,600 --fit first,best 212 417 112 426\n"
    "  clockhand translate --table-size --address-bits 21 --physical-bits 16 --page-size 2K\n"
    "  clockhand translate --hit-rate 80% --tlb-time 20ns --memory-time 80ns\n"
    "  clockhand translate --memory-time 100ns --disk-time 8ms --dirty-rate 70% --target-time "
    "200ns\n",
};

#define BIT(option) (1U << EXERCISE_##option)
#define PAGING      (BIT(PAGE_SIZE) | BIT(SPLIT) | BIT(ADDRESS_BITS))
#define TABLES      (BIT(PAGE_TABLE) | BIT(FREE_FRAMES) | BIT(RADIX))
#define DIRTY       (BIT(DIRTY_RATE) | BIT(DIRTY_TIME))
#define TIMES       (BIT(HIT_RATE) | BIT(TLB_TIME) | BIT(MEMORY_TIME) | BIT(FAULT_RATE) | BIT(DISK_TIME))

/* The first kind that one of the given options asks for is worked. */
static const struct kind {
    const char *name;
    void (*work)(struct exercise *exercise);
    unsigned asked_by, also_takes;
    const char *items; /* what its arguments are, if it has any */
} kinds[] = {
    {"placing requests in holes", work_holes, BIT(HOLES) | BIT(FIT), BIT(OUTCOME),
     "the sizes requested"},
    {"segmentation", work_segments, BIT(SEGMENTS), PAGING | TABLES | BIT(SEGMENT_BITS),
     "addresses such as 0:430"},
    {"effective access time", work_access_time, TIMES | DIRTY | BIT(OVERLAP) | BIT(TARGET_TIME),
     BIT(LEVELS), NULL},
    {"table sizes", work_table_size, BIT(TABLE_SIZE) | BIT(PHYSICAL_BITS) | BIT(ENTRY_SIZE), PAGING,
     NULL},
    {"paging", work_pages, PAGING, TABLES, "addresses"},
};

void say(const struct exercise *exercise, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    vfprintf(exercise->board, pattern, arguments);
    fputc('\n', exercise->board);
    va_end(arguments);
}

static const struct kind *choose_kind(const struct exercise *exercise)
{
    const struct kind *kind = kinds;
    unsigned given = 0;

    for (enum translate_option option = 0; option < EXERCISE_JSON; option++)
        given |= (unsigned)exercise_gave(exercise, option) << option;
    if (!given && !exercise->item_count)
        refuse("translate needs an exercise; `clockhand translate --help` has examples");
    if (!exercise->item_count && !(given & ~PAGING))
        given |= BIT(TABLE_SIZE);
    while (kind->work != work_pages && !(given & kind->asked_by))
        kind++;

    unsigned stray = given & ~(kind->asked_by | kind->also_takes);

    if (stray == BIT(SEGMENT_BITS) && kind->work == work_pages)
        refuse("--segment-bits needs --segments, as in --segments 32K+2K,34K+3K");
    if (stray)
        refuse("--%s has no part in %s; work one exercise at a time",
               options[__builtin_ctz(stray)].name, kind->name);
    if (kind->items && !exercise->item_count)
        refuse("%s needs arguments: %s", kind->name, kind->items);
    if (!kind->items && exercise->item_count)
        refuse("'%s' has no part in %s, which takes options only", shown(exercise->items[0]),
               kind->name);
    return kind;
}

void translate_command(char **words)
{
    static const unsigned radixes[] = {10, 2, 16};
    struct arguments arguments;
    struct exercise exercise = {0};

    if (!arguments_read(&arguments, &syntax, words))
        return;
    exercise.settings = arguments.settings;
    if (exercise_gave(&exercise, EXERCISE_RADIX))
        exercise.radix = radixes[exercise_value(&exercise, EXERCISE_RADIX)];
    exercise_read_items(&exercise, &arguments);

    const struct kind *kind = choose_kind(&exercise);

    exercise.board = file_in_memory();
    exercise.json.file = file_in_memory();
    kind->work(&exercise);
    fputs(file_contents(exercise_gave(&exercise, EXERCISE_JSON) ? exercise.json.file
                                                                : exercise.board),
          stdout);
}
