/*
 * Trimming: evicting pages because they have idled, or because their process is suspended. The
 * replacement policy is not asked. Nothing here sleeps.
 */
#pragma once

#include "mm/tables/mapping.h"

enum trim_reason {
    TRIM_OUTSIDE_WORKING_SET, /* the pages not used within tau */
    TRIM_LOW_FAULT_RATE,      /* those not used for as long as pff's lower rate allows */
    TRIM_IDLE,      /* a page that has idled for longer than one of the process's other space */
    TRIM_SUSPENDED, /* all */
};

/* Evicts the pages that REASON names, with one disk request for all the dirty ones. */
void evict_trim(struct space *space, enum trim_reason reason);

/*
 * Samples the next page on the ring of SPACE and returns it, or NULL if the ring is empty. This
 * search has a place of its own on the ring, and leaves the policy's hand alone.
 */
struct mapping *evict_look_at_next(struct space *space);
/*
 * Looks at a few pages of SPACE, and evicts one if it has idled for longer than a page of RIVAL
 * that was last used at RIVALS_USE. A page of code also goes at a tie. Returns whether it did.
 */
bool evict_idler_page(struct space *space, const struct space *rival, struct moment rivals_use);
