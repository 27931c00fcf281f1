/* What the calls on memory have in common. They name ranges by offsets in the current D-space. */
#pragma once

#include "kernel/linux/calls.h"
#include "lib/abi/memory_calls.h"
#include "lib/abi/more_errors.h"

static inline linear_t linear(user_t offset)
{
    return D_SPACE_BASE + offset;
}

/* Rounds SIZE up to whole pages. A size too large for a space stays so, and does not overflow. */
static inline uint32_t whole_pages(uint32_t size)
{
    return ROUND_UP(MIN(size, SPACE_SIZE + 1), PAGE_SIZE);
}

/* Says whether regions hold all of the SIZE bytes at START. */
static inline bool is_mapped(user_t start, uint32_t size)
{
    return is_in_user_space(start, size) &&
           regions_allow(current->d_space, linear(start), linear(start + size), ACCESS_NONE);
}

/* Returns the region of D-space that holds the page at ADDRESS, or else the next one below END. */
static inline struct region *next_region(linear_t address, linear_t end)
{
    struct region *region = address < end ? region_next(current->d_space, address) : NULL;

    return region && region->start < end ? region : NULL;
}

/* Visits each REGION of the current D-space that reaches into the range from START up to END. */
// NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot be bracketed
#define for_each_region_in(each, from, to)                                                         \
    for (const struct region *each = next_region(from, to); each; each = next_region(each->end, to))
// NOLINTEND(bugprone-macro-parentheses)

/*
 * Brings in the pages from START up to END, in either space, by touching each as the program would.
 * With AS_WRITER, the process also gets its own copies of private pages that it may write. Pages
 * that cannot be read are passed over. Returns whether there were none. May sleep.
 */
bool populate(linear_t start, linear_t end, bool as_writer);
/* Calls populate for SIZE bytes at START, as a writer, and for the code at the same offsets. */
bool populate_with_code(user_t start, uint32_t size);
