/* This clock has two hands. A page stays only if it is used between the visits of the two. */
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    uint32_t spread = set->settings->spread ? set->settings->spread % set->size : set->size / 2;
    struct page *front = page_ahead_of_hand(set, spread);

    for (;; front = front->next, set_advance_hand(set)) {
        page_clear_referenced(front);
        if (!page_is_referenced(set->hand))
            break;
    }
    set->reason = "the first page under the back hand with R=0";
    return set->hand;
}

POLICY("two-hand", .summary = "a front hand clears R, and a back hand takes a page with R=0",
       .choose = choose, .shows = SHOWS_HAND | SHOWS_R, .heeds = HEEDS_SPREAD);
