/*
 * A mapping is one space's hold on one frame: a resident page. After fork, several mappings share
 * a frame, and each can be evicted by itself. Nothing here sleeps.
 *
 * The hardware sets R and M in the PTE. Several parties want them, so mapping_take_bits moves
 *
 *   R  to PTE_REFERENCED, for the policy to clear, and to ws_last_use, for the working set;
 *   M  to the frame's dirty mark, which all that share the frame can see.
 */
#pragma once

#include "mm/store/frame.h"
#include "mm/tables/claim.h"
#include "mm/tables/region.h"

enum mapping_state {
    MAPPING_IN_SET,     /* on its set's ring, where the policy may choose it */
    MAPPING_IN_TRANSIT, /* being read; on the list of the fault that wants it */
    MAPPING_PINNED,     /* on the list of whoever pinned it */
};

struct mapping {
    struct page page; /* all that a policy sees; off the ring, in_queue links those other lists */
    struct space *space;
    pte_t *pte;
    vtime_t ws_last_use;           /* when it was last seen in use, under any policy; or 0 */
    uint32_t fault_at_use : 8;     /* the machine's count of faults at that time, modulo 256 */
    uint32_t state : 2;            /* enum mapping_state */
    uint32_t read_ahead : 1;       /* It was read ahead, and has not been seen in use. */
    uint32_t used_since_sweep : 1; /* It has been seen in use since the daemon last passed it. */
    uint32_t number : 20;          /* its linear address, in pages */
};

/* The PTE bits that serve as R and M; and R together with PTE_REFERENCED. */
extern pte_t referenced_bit, modified_bit, any_referenced_bit;

/* How often a page has joined a set, left one, or been found with R set. The watchdog reads it. */
extern uint32_t mapping_changes;

void mappings_init(void);

static inline struct mapping *pte_mapping(pte_t *pte)
{
    return pte_note(pte)->mapping;
}

static inline struct mapping *page_mapping(const struct page *page)
{
    return CONTAINER_OF(page, struct mapping, page);
}

static inline linear_t mapping_address(const struct mapping *mapping)
{
    return (linear_t)mapping->number << PAGE_SHIFT;
}

static inline struct frame *mapping_frame(const struct mapping *mapping)
{
    return &frames.table[mapping->page.frame];
}

/* Returns where the time of last use is kept for the page that has PTE, resident or not. */
static inline vtime_t *pte_last_use(pte_t *pte)
{
    return *pte & PTE_RESIDENT ? &pte_mapping(pte)->ws_last_use : &pte_note(pte)->ws_last_use;
}

/* A page of SPACE is in use now. Sets its LAST_USE, and so puts it in the working set. */
static inline void space_note_use(struct space *space, vtime_t *last_use)
{
    if (!is_in_working_set(space, *last_use)) {
        space->working_set++;
        claim_update(space);
    }
    *last_use = space_now(space);
}

static inline void mapping_note_use(struct mapping *mapping)
{
    space_note_use(mapping->space, &mapping->ws_last_use);
    mapping->fault_at_use = event_totals.of[EVENT_FAULT];
    mapping->read_ahead = false;
    mapping->used_since_sweep = true;
}

static inline void mapping_event(enum event_kind kind, const struct mapping *mapping, uint32_t word)
{
    event(kind, mapping->space->id, mapping_address(mapping), word);
}

/* Makes PTE name FRAME: in transit, at the end of LIST. Or NULL. Takes over the caller's hold. */
struct mapping *mapping_create(struct space *space, pte_t *pte, linear_t address,
                               struct frame *frame, struct list *list);
/* Lets go of the frame, and puts REPLACEMENT in the PTE. Take its bits first. */
void mapping_destroy(struct mapping *mapping, pte_t replacement);
/* Maps the same frame in CHILD, at PTE. False if the kernel is out of memory. */
bool mapping_share(struct mapping *original, struct space *child, pte_t *pte, bool copy_on_write);
/* Trades its frame for FRAME, and takes over the caller's hold on that. */
void mapping_change_frame(struct mapping *mapping, struct frame *frame);
/* Notes where the caller is moving its PTE. */
void mapping_move(struct mapping *mapping, pte_t *pte, linear_t address);

/* Takes it off the list that it is on, and gives it to the policy. */
void mapping_join_set(struct mapping *mapping);
/* Takes it from the policy, to the end of LIST. */
void mapping_pin(struct mapping *mapping, struct list *list);

/* Would a write be seen by someone who must not see it? */
bool mapping_is_copy_on_write(const struct mapping *mapping, const struct region *region);
/* Lets the hardware through, as far as REGION allows. ACCESS is what is known to be coming. */
void mapping_enable(struct mapping *mapping, const struct region *region, enum access access);
/* Makes anything more than ACCESS fault. */
void mapping_restrict(struct mapping *mapping, enum access access);

/* Moves R to PTE_REFERENCED and M to the frame, and notes the use. Returns whether R was set. */
bool mapping_take_bits(struct mapping *mapping);
