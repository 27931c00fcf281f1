/* `clockhand translate`: address-translation exercises, worked step by step. */
#pragma once

#include "common/json.h"
#include "common/split.h"

enum translate_option {
    EXERCISE_FIT,
    EXERCISE_HOLES,
    EXERCISE_OUTCOME,
    EXERCISE_PAGE_SIZE,
    EXERCISE_SPLIT,
    EXERCISE_ADDRESS_BITS,
    EXERCISE_PAGE_TABLE,
    EXERCISE_FREE_FRAMES,
    EXERCISE_SEGMENTS,
    EXERCISE_SEGMENT_BITS,
    EXERCISE_RADIX,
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
    EXERCISE_DIRTY_RATE,
    EXERCISE_DIRTY_TIME,
    EXERCISE_TARGET_TIME,
    EXERCISE_JSON,
    EXERCISE_OPTIONS,
};

struct exercise {
    const struct setting *settings;
    char **items; /* the addresses or requests, ending with NULL */
    size_t item_count;
    unsigned radix; /* of addresses and tables; 0 if it was not said */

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

/* Takes the items from the operands, which may be pasted lists such as "212 KB, 417 KB". */
void exercise_read_items(struct exercise *exercise, const struct arguments *arguments);
/* Reads WORD as an address or a number in a table, or refuses it as a part of WHERE. */
uint64_t exercise_number(const struct exercise *exercise, const char *where, const char *word);
/* The radix in which WORD was typed. Its answers are shown in the same. */
unsigned typed_radix(const struct exercise *exercise, const char *word);
/* VALUE in RADIX, and in decimal too if that is another. */
const char *in_radix(unsigned radix, uint64_t value);
/* The low BITS bits of VALUE. */
char *in_binary(uint64_t value, unsigned bits);

/* How addresses divide into pages, and which frames those are in. */
struct paging {
    uint64_t page_size;
    unsigned address_bits;           /* 0 if it was not said */
    struct split split;              /* of no levels if it was not said */
    struct page_map *map;            /* NULL if there is no page table */
    struct free_frames *free_frames; /* NULL if a fault is not served */
};

struct paging paging_read(const struct exercise *exercise);
/* Reads the page table of OPTION, whose entries stand between SEPARATORS. */
struct page_map *paging_read_map(const struct exercise *exercise, const struct paging *paging,
                                 const char *option, const char *list, const char *separators);
/* Works ADDRESS through, and adds the answers to the open JSON object. They are shown in RADIX. */
void paging_translate(struct exercise *exercise, const struct paging *paging, uint64_t address,
                      unsigned radix);

void work_pages(struct exercise *exercise);
void work_segments(struct exercise *exercise);
void work_holes(struct exercise *exercise);
void work_table_size(struct exercise *exercise);
void work_access_time(struct exercise *exercise);

void translate_command(char **words);
