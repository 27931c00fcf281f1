/* `clockhand translate`: its options, and which exercise they ask for. */
#include "translate/translate.h"

#include <ctype.h>
#include <stdarg.h>
#include <string.h>

#include "common/quantity.h"

#define MAX_ITEMS 10000

// clang-format off
static const struct option options[EXERCISE_OPTIONS] = {
    [EXERCISE_FIT] = {"fit", TAKES_WORD, "which hole a request takes; a list works each in turn",
        WORDS("first", "best", "worst", "next"), .heading = "placing requests in holes:"},
    [EXERCISE_HOLES] = {"holes", TAKES_TEXT, "the free holes, in the order of their addresses",
        .placeholder = "SIZE,..."},
    [EXERCISE_PAGE_SIZE] = {"page-size", TAKES_SIZE, "bytes in a page", 4096, 1, 1ULL << 63,
        .heading = "pages and segments:"},
    [EXERCISE_SPLIT] = {"split", TAKES_TEXT, "bits of each table index and of the offset",
        .placeholder = "10,10,12"},
    [EXERCISE_ADDRESS_BITS] = {"address-bits", TAKES_NUMBER, "bits in a virtual address", 0, 1, 64},
    [EXERCISE_PAGE_TABLE] = {"page-table", TAKES_TEXT,
        "frames from page 0 on, - if absent; or PAGE:FRAME pairs", .placeholder = "5,6,-,2"},
    [EXERCISE_SEGMENTS] = {"segments", TAKES_TEXT,
        "each BASE+LENGTH, or with its own pages LENGTH@FRAME/FRAME", .placeholder = "LIST"},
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
    [EXERCISE_JSON] = {"json", TAKES_NOTHING, "one JSON object per argument, one per line",
        .heading = "output:"},
};
// clang-format on

static const struct syntax syntax = {
    "translate",
    options,
    EXERCISE_OPTIONS,
    EXERCISE_FIT + 1,
    "usage: clockhand translate [OPTIONS] [ADDRESS... | SEGMENT:OFFSET... | REQUEST...]\n\n"
    "Works an address-translation exercise step by step. Numbers may be written as 4096,\n"
    "0x1000, 0b101, 2^12, 4K, 4KB or 4KiB; K is 1024.\n",
    "  clockhand translate --page-size 1K 3085 42095\n"
    "  clockhand translate --split 10,10,12 0x00403A7C\n"
    "  clockhand translate --page-size 4 --page-table 5,6,1,2 13\n"
    "  clockhand translate --segments 219+600,2300+14,90+100 0:430 2:500\n"
    "  clockhand translate --page-size 1K --segments 3000@5/9/-,500@2 0:1100 1:20\n"
    "  clockhand translate --holes 100,500,200,300,600 --fit first,best 212 417 112 426\n"
    "  clockhand translate --table-size --address-bits 21 --physical-bits 16 --page-size 2K\n"
    "  clockhand translate --hit-rate 80% --tlb-time 20ns --memory-time 80ns\n",
};

#define BIT(option) (1U << EXERCISE_##option)
#define PAGING      (BIT(PAGE_SIZE) | BIT(SPLIT) | BIT(ADDRESS_BITS))
#define TIMES       (BIT(HIT_RATE) | BIT(TLB_TIME) | BIT(MEMORY_TIME) | BIT(FAULT_RATE) | BIT(DISK_TIME))

/* The first kind that one of the given options asks for is worked. */
static const struct kind {
    const char *name;
    void (*work)(struct exercise *exercise);
    unsigned asked_by, also_takes;
    const char *items; /* what its arguments are, if it has any */
} kinds[] = {
    {"placing requests in holes", work_holes, BIT(HOLES) | BIT(FIT), 0, "the sizes requested"},
    {"segmentation", work_segments, BIT(SEGMENTS), PAGING | BIT(PAGE_TABLE),
     "addresses such as 0:430"},
    {"effective access time", work_access_time, TIMES | BIT(OVERLAP), BIT(LEVELS), NULL},
    {"table sizes", work_table_size, BIT(TABLE_SIZE) | BIT(PHYSICAL_BITS) | BIT(ENTRY_SIZE), PAGING,
     NULL},
    {"paging", work_pages, PAGING, BIT(PAGE_TABLE), "addresses"},
};

void say(const struct exercise *exercise, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    vfprintf(exercise->board, pattern, arguments);
    fputc('\n', exercise->board);
    va_end(arguments);
}

/* Whether the commas of WORD may as well set off thousands, as in 16,384. */
static bool may_be_one_number(const char *word)
{
    size_t first = strspn(word, "0123456789");

    if (first < 1 || first > 3 || word[first] != ',')
        return false;
    for (word += first; *word == ',' && strspn(word + 1, "0123456789") == 3;)
        word += strlen(",000");
    return !*word;
}

/* Textbooks write an address in a segment as 0,430 or (0, 430). */
static void check_is_no_pair(const char *operand)
{
    size_t count;
    char **parts = arguments_split(operand + strspn(operand, "(<"), ",)>", &count);

    if (count == 2 && !strchr(operand, ':'))
        refuse("cannot read '%s': an address here is SEGMENT:OFFSET, so write %s:%s",
               shown(operand), shown(parts[0]), shown(parts[1]));
}

static bool is_unit(const char *word)
{
    uint64_t value;

    return isalpha((unsigned char)*word) && !quantity_read(word, &value) &&
           quantity_read(text("1%s", word), &value);
}

/* Takes the items from OPERANDS, which may be pasted lists such as "212 KB, 417 KB". */
static void read_items(struct exercise *exercise, const struct arguments *arguments)
{
    size_t count;

    exercise->items = allocate(MAX_ITEMS + 1, sizeof(char *));
    for (size_t i = 0; i < arguments->operand_count; i++) {
        const char *operand = arguments->operands[i];

        if (exercise_gave(exercise, EXERCISE_SEGMENTS))
            check_is_no_pair(operand);
        if (may_be_one_number(operand))
            refuse(
                "'%s' may be one number or several; leave the commas out, or put spaces for them",
                operand);
        for (char **word = arguments_split(operand, ",; \t\n", &count); *word; word++) {
            if (exercise->item_count == MAX_ITEMS)
                refuse("translate takes at most %d arguments; for a trace, use sim", MAX_ITEMS);
            if (exercise->item_count && is_unit(*word))
                text_append(&exercise->items[exercise->item_count - 1], " ", "%s", *word);
            else if (**word)
                exercise->items[exercise->item_count++] = text("%s", *word);
        }
    }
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
    struct arguments arguments;
    struct exercise exercise = {0};

    if (!arguments_read(&arguments, &syntax, words))
        return;
    exercise.settings = arguments.settings;
    read_items(&exercise, &arguments);

    const struct kind *kind = choose_kind(&exercise);

    exercise.board = file_in_memory();
    exercise.json.file = file_in_memory();
    kind->work(&exercise);
    fputs(file_contents(exercise_gave(&exercise, EXERCISE_JSON) ? exercise.json.file
                                                                : exercise.board),
          stdout);
}
