/* LRU takes the least recently used page. This version keeps the queue in the order of use. */
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    set->reason = "used longest ago";
    return set_queue_head(set);
}

POLICY("lru", .summary = "takes the page used longest ago, found by a list", .choose = choose,
       .use = set_move_to_tail);
