/* Clock is FIFO, except that it spares a page that was used since the hand last passed it. */
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    while (page_is_referenced(set->hand)) {
        page_clear_referenced(set->hand);
        set_advance_hand(set);
    }
    set->reason = "the first page under the hand with R=0";
    return set->hand;
}

POLICY("clock", .summary = "second chance on a ring", .choose = choose,
       .shows = SHOWS_HAND | SHOWS_R);
