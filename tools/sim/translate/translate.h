/* `clockhand translate`: address-translation exercises, worked step by step. */
#pragma once

#include "common/json.h"
#include "common/split.h"

enum translate_option {
    EXERCISE_FIT,
    EXERCISE_HOLES,
    EXERCISE_PAGE_SIZE,
    EXERCISE_SPLIT,
    EXERCISE_ADDRESS_BITS,
    EXERCISE_PAGE_TABLE,
    EXERCISE_SEGMENTS,
    EXERCISE_TABLE_SIZE,
    EXERCISE_PHYSICAL_BITS,
    EXERCISE_ENTRY_SIZE,
    EXERCISE_HIT_RATE,
    EXERCISE_TLB_TIME,
    EXERCISE_MEMORY_TIME,
    EXERCISE_LEVELS,
    EXERCISE_OVERLAP,
    EXERCISE_FAULT_RATE,
    EXERCISE_DISK_TIME,
    EXERCISE_JSON,
    EXERCISE_OPTIONS,
};

struct exercise {
    const struct setting *settings;
    char **items; /* the addresses or requests, ending with NULL */
    size_t item_count;

    /* Both are written: the working, and the answers. One is shown, if nothing is refused. */
    FILE *board;
    struct json json;
};

static inline bool exercise_gave(const struct exercise *exercise, enum translate_option option)
{
    return exercise->settings[option].given;
}

static inline uint64_t exercise_value(const struct exercise *exercise, enum translate_option option)
{
    return exercise->settings[option].values[0];
}

/* Writes a line on the board. */
void say(const struct exercise *exercise, const char *pattern, ...) PRINTF_LIKE(2);

/* How addresses divide into pages, and which frames those are in. */
struct paging {
    uint64_t page_size;
    unsigned address_bits; /* 0 if it was not said */
    struct split split;    /* of no levels if it was not said */
    struct page_map *map;  /* NULL if there is no page table */
};

struct paging paging_read(const struct exercise *exercise);
/* Reads the page table of OPTION, whose entries stand between SEPARATORS. */
struct page_map *paging_read_map(const struct paging *paging, const char *option, const char *list,
                                 const char *separators);
/* Works ADDRESS through, and adds the answers to the open JSON object. TYPED sets the radix. */
void paging_translate(struct exercise *exercise, const struct paging *paging, uint64_t address,
                      const char *typed);
/* VALUE in the radix of TYPED, and in decimal too if that is another. */
const char *like_typed(const char *typed, uint64_t value);

void work_pages(struct exercise *exercise);
void work_segments(struct exercise *exercise);
void work_holes(struct exercise *exercise);
void work_table_size(struct exercise *exercise);
void work_access_time(struct exercise *exercise);

void translate_command(char **words);
