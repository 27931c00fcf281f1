/*
 * Regions. A region is a range of addresses that a program may use. The fault handler asks it two
 * things: whether an access is legal, and what an untouched page holds. Addresses here are linear,
 * and aligned to pages. mm/mmap.h has the calls that change a space's regions. Nothing here sleeps.
 */
#pragma once

#include "mm/tables/space.h"

#define STACK_TOP   KERNEL_BASE
#define STACK_LIMIT (8U << 20)
/* This much stays unmapped below the stack's limit, so that an overflow cannot reach other data. */
#define STACK_GAP (1U << 20)

enum { MAX_REGIONS = 4096 }; /* in one space */

/* What a program does to a page, or may do. The right to write includes the right to read. */
enum access { ACCESS_NONE, ACCESS_READ, ACCESS_WRITE };

enum region_kind {
    REGION_ZEROS,       /* the heap, and anonymous memory */
    REGION_STACK,       /* zeros, and grows downwards */
    REGION_PROGRAM,     /* part of an executable, then zeros */
    REGION_FILE,        /* part of a file, and nothing past its end */
    REGION_SHARED_FILE, /* likewise, and can never be made writable */
};

struct region {
    struct list in_space;
    linear_t start, end;
    enum region_kind kind;
    enum access access;
    bool shared;   /* across fork. Each of its pages has one slot, from the start and for good */
    bool promised; /* it is private and is, or was, writable */
    const char *file_bytes; /* what belongs at `start`... */
    uint32_t file_size;     /* ...and how much of it there is */
};

static inline uint32_t region_pages(const struct region *region)
{
    return (region->end - region->start) / PAGE_SIZE;
}

/* Does any of the page at ADDRESS come from the region's file? */
static inline bool region_has_file_at(const struct region *region, linear_t address)
{
    return address - region->start < region->file_size;
}

static inline bool region_is_past_its_file(const struct region *region, linear_t address)
{
    return (region->kind == REGION_FILE || region->kind == REGION_SHARED_FILE) &&
           !region_has_file_at(region, address);
}

/* Returns the first region that ends above ADDRESS, or NULL. */
struct region *region_next(const struct space *space, linear_t address);
/* Returns the region that holds ADDRESS, which need not be aligned, or NULL. */
struct region *region_find(const struct space *space, linear_t address);
/* Says whether every byte from START up to END is in a region that allows ACCESS. */
bool regions_allow(const struct space *space, linear_t start, linear_t end, enum access access);
/* Says whether no byte from START up to END is in a region. */
bool regions_are_absent(const struct space *space, linear_t start, linear_t end);
/* Returns the start of the highest free range of SIZE bytes below the stack's room, or 0. */
linear_t regions_find_gap(const struct space *space, uint32_t size);
/* Returns how many pages of SPACE a program may touch. */
uint32_t regions_size(const struct space *space);

/* Returns the stack's region if ADDRESS lies below it, within the stack's limit; or else NULL. */
struct region *region_stack_above(const struct space *space, linear_t address);
/* Makes STACK start at ADDRESS. Returns false if the new pages cannot be promised. */
bool region_grow_stack(struct region *stack, linear_t address);

/* Returns what REGION would be if it reached from START to END. END may lie past its end. */
struct region region_slice(const struct region *region, linear_t start, linear_t end);
