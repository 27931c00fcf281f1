/*
 * Regions. A region is a range of addresses that a program may use. The fault handler asks it two
 * things: whether an access is legal, and what an untouched page holds. Addresses here are linear,
 * and aligned to pages. mm/mmap.h has the calls that change a space's regions. Nothing here sleeps.
 */
#pragma once

#include "mm/store/slot_list.h"
#include "mm/tables/space.h"

#define STACK_TOP   KERNEL_BASE
#define STACK_LIMIT (8U << 20)
/* This much stays unmapped below the stack's limit, so that an overflow cannot reach other data. */
#define STACK_GAP (1U << 20)
/* Programs, the heap and what mmap places must end by this address, below the stack's room. */
#define REGION_CEILING (STACK_TOP - STACK_LIMIT - STACK_GAP)

enum { MAX_REGIONS = 4096 }; /* in one space */

/* What a program does to a page, or may do. The right to write includes the right to read. */
enum access { ACCESS_NONE, ACCESS_READ, ACCESS_WRITE };

/* What an untouched page of a region holds. */
enum region_kind {
    REGION_ZEROS, /* zeros: the heap, and other private memory */
    REGION_STACK, /* zeros too, and the region grows downwards */
    REGION_FILE,  /* a page of a slot list: of a program, of another file, or of shared memory */
};

/* How much is read around a fault in a region, and what a child gets of it. madvise sets these. */
enum reading { READING_NORMAL, READING_RANDOM, READING_SEQUENTIAL };
enum at_fork { AT_FORK_SHARE, AT_FORK_OMIT, AT_FORK_WIPE };

/*
 * A region is on the list of its space, and may point to a slot list. It does not point to its
 * pages: those are found through the page tables. A first reader needs the members down to
 * `shared`.
 */
struct region {
    struct list in_space;
    linear_t start, end;
    enum region_kind kind;
    enum access access;
    struct slot_list *slots; /* the file's pages, in a REGION_FILE; otherwise NULL */
    uint32_t first_page;     /* the number of the page of that list that belongs at `start` */
    bool shared;             /* A write changes the list's page. Otherwise it changes a copy. */

    bool promised;       /* Its pages are promised slots, as it is private and has been writable. */
    bool never_writable; /* It is shared, and its file was opened only for reading. */
    bool runs_as_code;   /* It is in both spaces at one offset. mm/i_space.h says how. */
    bool locked;         /* Its pages stay in memory once they are there. */
    enum reading reading;
    enum at_fork at_fork;
    linear_t lowest; /* A stack may grow down to this address. */
};

static inline uint32_t region_pages(const struct region *region)
{
    return (region->end - region->start) / PAGE_SIZE;
}

/* Returns the number of the page of the region's slot list that belongs at ADDRESS. */
static inline uint32_t region_page_at(const struct region *region, linear_t address)
{
    return region->first_page + (address - region->start) / PAGE_SIZE;
}

static inline bool region_is_past_its_file(const struct region *region, linear_t address)
{
    return region->slots && region_page_at(region, address) >= region->slots->pages;
}

/*
 * Returns the slot that the region's file has for the page at ADDRESS, or NO_SLOT if it has none.
 */
static inline slot_t region_slot_at(const struct region *region, linear_t address)
{
    if (!region->slots || region_is_past_its_file(region, address))
        return NO_SLOT;
    return slot_list_at(region->slots, region_page_at(region, address));
}

/*
 * If the page at ADDRESS is untouched and comes from a file, puts the file's slot into its PTE.
 * From then on it is like any page that has been evicted.
 */
static inline void region_supply_slot(const struct region *region, linear_t address, pte_t *pte)
{
    slot_t slot = *pte ? NO_SLOT : region_slot_at(region, address);

    if (slot == NO_SLOT)
        return;
    slot_hold(slot);
    pte_set(pte, address, pte_for_slot(slot));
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
/* Makes STACK start at ADDRESS. Returns false if region_reserve refuses the new pages. */
bool region_grow_stack(struct region *stack, linear_t address);

/* How many pages the locked regions of all spaces have. */
extern uint32_t locked_pages;
/* Returns the most that they may have. The other frames are enough for every process to get on. */
uint32_t locked_pages_limit(void);
/*
 * Sets aside what PAGES pages of REGION need: slots if it is promised, and a part of the limit if
 * it is locked. Returns false, and sets nothing aside, if either has run out.
 */
bool region_reserve(const struct region *region, uint32_t pages);
void region_unreserve(const struct region *region, uint32_t pages);

/* Returns what REGION would be if it reached from START to END. END may lie past its end. */
struct region region_slice(const struct region *region, linear_t start, linear_t end);
