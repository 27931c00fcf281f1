/* Taking pages out of memory. A dirty one is written behind our back, so nothing here sleeps. */
#pragma once

#include "mm/tables/mapping.h"

enum trim_reason {
    TRIM_OUTSIDE_WORKING_SET, /* the pages not used within tau */
    TRIM_LOW_FAULT_RATE,      /* those not used for as long as pff's lower rate allows */
    TRIM_IDLE,      /* a page that has idled for longer than one of the process's other space */
    TRIM_SUSPENDED, /* all */
};

/* How far the hands of all sets have moved. */
extern uint32_t hand_steps;

/* An event about PAGE, with its R and M. */
void page_event(enum event_kind kind, const struct page *page, uint32_t word);

/* False, and the page stays, if it needs a slot and the disk has yet to give one back. */
bool evict_page(struct mapping *mapping);
/* Evicts the page that the policy chooses from SET, which is not empty. False likewise. */
bool evict_victim(struct resident_set *set);
/* Evicts the pages that REASON names, with one disk request for all the dirty ones. */
void evict_trim(struct space *space, enum trim_reason reason);

/*
 * Samples the next page on the ring of SPACE and returns it, or NULL if the ring is empty. This
 * search has a place of its own on the ring, and leaves the policy's hand alone.
 */
struct mapping *evict_look_at_next(struct space *space);
/*
 * Looks at a few pages of SPACE, and evicts one if it has idled for longer than a page of RIVAL
 * that was last used at RIVALS_USE. Returns whether it did.
 */
bool evict_idler_page(struct space *space, const struct space *rival, struct moment rivals_use);
