/* LIFO takes the page that was loaded last, so the pages that came early stay for ever. */
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    set->reason = "loaded last";
    return list_last(&set->queue, struct page, in_queue);
}

POLICY("lifo", .summary = "takes the page loaded last", .choose = choose, .gives_way = true);
