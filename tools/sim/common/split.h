/* How a virtual address divides into table indexes and an offset. */
#pragma once

#include "common/arguments.h"

#define MAX_LEVELS 64

struct split {
    unsigned levels;
    unsigned bits[MAX_LEVELS]; /* of each index, the outermost first */
    unsigned offset_bits, address_bits;
};

/* Reads a split such as 10,10,12. Refuses one that disagrees with a setting that was given. */
struct split split_read(const char *list, const struct setting *address_bits,
                        const struct setting *page_size);
/* Gives each level INDEX_BITS, and the outermost what is left. 0 gives one level. */
struct split split_evenly(unsigned address_bits, uint64_t page_size, unsigned index_bits);
/* PAGE's index into a table of LEVEL. */
uint64_t split_index(const struct split *split, uint64_t page, unsigned level);
/* "10+10+12". */
char *split_text(const struct split *split);
