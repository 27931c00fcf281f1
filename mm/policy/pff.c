/* Under PFF (page-fault frequency) a set grows while faults come often, and shrinks otherwise. */
#include "policy.h"

static size_t workspace_size(uint32_t frames)
{
    (void)frames;
    return sizeof(vtime_t);
}

static void load(struct resident_set *set, struct page *page)
{
    vtime_t *last_fault = set->settings->workspace;

    (void)page;
    *last_fault = set->now;
}

static struct page *drop(struct resident_set *set, bool at_fault)
{
    const vtime_t *last_fault = set->settings->workspace;
    struct page *oldest = set_queue_head(set);
    bool is_late = at_fault && set->now - *last_fault > set->settings->tau;

    set->reason = "not used since the last fault, which was more than tau ago";
    return is_late && oldest->last_use < *last_fault ? oldest : NULL;
}

POLICY("pff", .summary = "a fault over tau after the last drops the pages not used between them",
       .drop = drop, .load = load, .use = stamp_use, .workspace_size = workspace_size,
       .is_local = true, .heeds = HEEDS_TAU);
