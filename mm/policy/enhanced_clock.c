/* Enhanced clock prefers a clean page, because evicting that needs no write. */
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    for (;;) {
        set->reason = "the first page under the hand with R=0 and M=0";
        for (uint32_t left = set->size; left > 0; left--, set_advance_hand(set))
            if (!page_is_referenced(set->hand) && !page_is_modified(set->hand))
                return set->hand;

        set->reason = "no page had R=0 and M=0, and this is the first with R=0";
        for (uint32_t left = set->size; left > 0; left--, set_advance_hand(set)) {
            if (!page_is_referenced(set->hand))
                return set->hand;
            page_clear_referenced(set->hand);
        }
    }
}

POLICY("enhanced-clock", .summary = "one turn for R=0 M=0, then one for R=0 that clears R",
       .choose = choose, .shows = SHOWS_HAND | SHOWS_R | SHOWS_M);
