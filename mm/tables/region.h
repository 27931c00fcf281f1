/*
 * Regions: what a space may hold at each address, and where it comes from. Addresses here are
 * linear and page-aligned. Nothing here sleeps.
 */
#pragma once

#include "mm/tables/space.h"

#define STACK_TOP   KERNEL_BASE
#define STACK_LIMIT (8U << 20)
/* Unmapped, below the stack's limit, so that a large frame cannot step over into other data. */
#define STACK_GAP (1U << 20)

enum { MAX_REGIONS = 4096 }; /* in one space */

enum access { ACCESS_NONE, ACCESS_READ, ACCESS_WRITE }; /* each allows those before it */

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

/* The first region that ends above ADDRESS, or NULL. */
struct region *region_next(const struct space *space, linear_t address);
/* The region that holds ADDRESS, which need not be aligned, or NULL. */
struct region *region_find(const struct space *space, linear_t address);
/* Is every byte from START to END in a region that allows ACCESS? */
bool regions_allow(const struct space *space, linear_t start, linear_t end, enum access access);
bool regions_are_absent(const struct space *space, linear_t start, linear_t end);
/* The highest free range of SIZE bytes that leaves the stack room to grow, or 0. */
linear_t regions_find_gap(const struct space *space, uint32_t size);
/* The pages that a program can touch. */
uint32_t regions_size(const struct space *space);

/*
 * These return false, and change nothing that a program can see, if the pages could not be
 * promised, the space would have too many regions, or the kernel is out of memory.
 */

/* Adds a copy of MODEL where there is no region, and leaves its PTEs to the caller. */
bool region_add(struct space *space, const struct region *model);
/* Adds a copy of MODEL where there is no region, ready for use. */
bool region_map(struct space *space, const struct region *model);
bool regions_unmap(struct space *space, linear_t start, linear_t end);
/* The whole range must be mapped. */
bool regions_protect(struct space *space, linear_t start, linear_t end, enum access access);
/* Moves a range within one region, with its pages, to where there is no region. */
bool region_move(struct space *space, linear_t start, linear_t end, linear_t target);

/* The stack, if it may grow down to ADDRESS; or NULL. */
struct region *region_stack_above(const struct space *space, linear_t address);
bool region_grow_stack(struct region *stack, linear_t address);

/* What REGION would be from START to END, which may reach past its end. */
struct region region_slice(const struct region *region, linear_t start, linear_t end);
