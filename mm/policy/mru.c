/* MRU takes the most recently used page. That suits a loop that is larger than memory. */
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    set->reason = "used last";
    return list_last(&set->queue, struct page, in_queue);
}

POLICY("mru", .summary = "takes the page used last", .choose = choose, .use = set_move_to_tail);
