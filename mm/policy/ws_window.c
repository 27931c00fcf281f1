/* This keeps Denning's working set W(t, tau): exactly the pages of the last tau references. */
#include "policy.h"

static struct page *drop(struct resident_set *set, bool at_fault)
{
    struct page *oldest = set_queue_head(set);

    set->reason = "not among the last tau references";
    return !at_fault && set->now - oldest->last_use >= set->settings->tau ? oldest : NULL;
}

POLICY("ws-window", .summary = "keeps exactly the pages of the last tau references", .drop = drop,
       .use = stamp_use, .is_local = true, .heeds = HEEDS_TAU);
