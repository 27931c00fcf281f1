/* FIFO takes the page that was loaded first. */
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    set->reason = "loaded first";
    return set_queue_head(set);
}

POLICY("fifo", .summary = "takes the page loaded first", .choose = choose);
