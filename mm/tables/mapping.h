/*
 * Mappings. A mapping stands for one resident page of one space. After fork, several mappings share
 * a frame, and each of them can be evicted by itself. Nothing here sleeps.
 *
 * The hardware sets R and M in the PTE, but several parts of the kernel want to know of them. So
 * mapping_take_bits clears them there, and passes the news on:
 *
 *   R  goes to PTE_REFERENCED, which only the policy clears, and to ws_last_use;
 *   M  goes to the frame's dirty mark, which all mappings of the frame can see.
 */
#pragma once

#include "mm/tables/claim.h"
#include "mm/tables/soft_bits.h"

enum mapping_state {
    MAPPING_IN_SET,     /* It is on the ring of its set, where the policy may choose it. */
    MAPPING_IN_TRANSIT, /* It is being read, and is on the list of the fault that wants it. */
    MAPPING_PINNED,     /* It must stay in memory, and is on the list of whoever pinned it. */
    MAPPING_LOCKED,     /* It must stay in memory, because its program has locked its region. */
};

/*
 * A mapping points to its space, to its PTE and, by number, to its frame. The PTE's extra word
 * points back to it. While it is off the ring, page.in_queue links it into another list.
 */
struct mapping {
    struct page page; /* This is all that a policy sees. It holds the frame's number. */
    struct space *space;
    pte_t *pte;
    vtime_t ws_last_use;           /* when it was last seen in use, under any policy; or 0 */
    uint32_t fault_at_use : 8;     /* the machine's count of faults at that time, modulo 256 */
    uint32_t state : 2;            /* enum mapping_state */
    uint32_t read_ahead : 1;       /* It was read ahead, and has not been seen in use. */
    uint32_t used_since_sweep : 1; /* It has been seen in use since the daemon last passed it. */
    uint32_t number : 20;          /* its linear address, in pages */
};

/* How often a page has joined a set, left one, or been found with R set. The watchdog reads it. */
extern uint32_t mapping_changes;

/* Returns the mapping of a resident page. */
static inline struct mapping *pte_mapping(pte_t *pte)
{
    return pte_extra(pte)->mapping;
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

/* Returns the slot of the page that has PTE, resident or not; or NO_SLOT. */
static inline slot_t pte_page_slot(pte_t *pte)
{
    return *pte & PTE_RESIDENT ? mapping_frame(pte_mapping(pte))->slot : pte_slot(*pte);
}

/*
 * Says whether the page that has PTE is resident and on its set's ring, so that it may be evicted.
 */
static inline bool pte_is_on_ring(pte_t *pte)
{
    return (*pte & PTE_RESIDENT) && pte_mapping(pte)->state == MAPPING_IN_SET;
}

static inline bool pte_is_locked(pte_t *pte)
{
    return (*pte & PTE_RESIDENT) && pte_mapping(pte)->state == MAPPING_LOCKED;
}

/* Returns where the time of last use is kept for the page that has PTE, resident or not. */
static inline vtime_t *pte_last_use(pte_t *pte)
{
    return *pte & PTE_RESIDENT ? &pte_mapping(pte)->ws_last_use : &pte_extra(pte)->ws_last_use;
}

/* Records that a page of SPACE is in use now, in its LAST_USE. That puts it in the working set. */
static inline void space_note_use(struct space *space, vtime_t *last_use)
{
    if (!is_in_working_set(space, *last_use)) {
        space->working_set++;
        claim_update(space);
    }
    *last_use = space_now(space);
}

/* Records that the page of MAPPING is in use now. */
static inline void mapping_note_use(struct mapping *mapping)
{
    space_note_use(mapping->space, &mapping->ws_last_use);
    mapping->fault_at_use = event_totals.of[EVENT_FAULT];
    mapping->read_ahead = false;
    mapping->used_since_sweep = true;
}

static inline struct moment mapping_last_use(const struct mapping *mapping)
{
    return (struct moment){mapping->ws_last_use, mapping->fault_at_use};
}

/* Tells whoever watches the run what has happened to the page of MAPPING. */
static inline void mapping_event(enum event_kind kind, const struct mapping *mapping, uint32_t word)
{
    event(kind, mapping->space->id, mapping_address(mapping), word);
}

/*
 * Makes the page at ADDRESS, which has PTE, resident in FRAME. The new mapping is in transit, at
 * the end of the list IN_TRANSIT. It takes over the caller's hold on the frame. If the kernel is
 * out of memory, releases the frame and returns NULL.
 */
struct mapping *mapping_create(struct space *space, pte_t *pte, linear_t address,
                               struct frame *frame, struct list *in_transit);
/*
 * Frees MAPPING, releases its frame, and puts REPLACEMENT into its PTE. The caller has called
 * mapping_take_bits, or else the M bit would be lost.
 */
void mapping_destroy(struct mapping *mapping, pte_t replacement);
/*
 * Maps the frame of ORIGINAL in CHILD too, at PTE. With COPY_ON_WRITE, neither page is writable
 * afterwards. Returns false if the kernel is out of memory.
 */
bool mapping_share(struct mapping *original, struct space *child, pte_t *pte, bool copy_on_write);
/* Releases the frame of MAPPING, and gives it FRAME. It takes over the caller's hold on that. */
void mapping_change_frame(struct mapping *mapping, struct frame *frame);
/* Records that the caller is moving the PTE of MAPPING to PTE, for ADDRESS. */
void mapping_move(struct mapping *mapping, pte_t *pte, linear_t address);

/* Takes MAPPING off the list that it is on, and puts it on the ring, where the policy sees it. */
void mapping_join_set(struct mapping *mapping);
/* Takes MAPPING off the ring, so that it cannot be evicted, and puts it at the end of LIST. */
void mapping_pin(struct mapping *mapping, struct list *list);
/* Keeps MAPPING off the ring until mapping_join_set. It must not be in transit. */
void mapping_lock(struct mapping *mapping);

/* Says whether the page must be copied before a write, because someone else must not see that. */
bool mapping_is_copy_on_write(const struct mapping *mapping, const struct region *region);
/*
 * Makes the PTE valid, with the rights of REGION, but not writable if the page is copy-on-write.
 * ACCESS is the access that is known to be coming.
 */
void mapping_enable(struct mapping *mapping, const struct region *region, enum access access);
/* Takes rights away from the PTE, so that anything more than ACCESS faults. */
void mapping_restrict(struct mapping *mapping, enum access access);
/*
 * Counts a fault on a resident page as a soft fault, if R and M in hardware would have spared it.
 */
void mapping_count_soft_fault(const struct mapping *mapping, const struct region *region,
                              enum access access);

/* Moves R to PTE_REFERENCED and M to the frame, and records the use. Returns whether R was set. */
bool mapping_take_bits(struct mapping *mapping);
