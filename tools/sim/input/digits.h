/* What the digits of a column of numbers tell about their radix. */
#pragma once

#include "input/cells.h"

/* Counts of the numbers that were seen. It starts zeroed. */
struct digits {
    unsigned count;
    unsigned marked;   /* with 0x or h */
    unsigned lettered; /* not marked, but with digits from a to f */
    unsigned padded;   /* of eight digits or more, with a zero in front */
    unsigned small;    /* of at most three digits, not counting zeros in front */
    size_t longest;    /* likewise not counting them */
    unsigned endings;  /* how many different last three digits there were */
    bool had_ending[1000];
};

/* Counts CELL, unless it is no number. */
void digits_add(struct digits *digits, struct cell cell);

/* Whether no number has a mark or a letter, so that all could be read in either radix. */
static inline bool digits_are_plain(const struct digits *digits)
{
    return !digits->marked && !digits->lettered;
}

/*
 * Whether the numbers are surely decimal: hexadecimal ones that vary so much would have a letter,
 * and nobody writes them for a PAGE_SIZE such as 100. PAGE_SIZE is 0 if it was not given.
 */
bool digits_are_decimal(const struct digits *digits, uint64_t page_size);
