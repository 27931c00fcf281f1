/* MFU takes the most frequently used page. It assumes that a page with few uses has just come. */
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    struct page *victim = set_queue_head(set);

    set_for_each (page, set)
        if (page->counter > victim->counter)
            victim = page;
    set->reason = "the most uses since it was loaded";
    return victim;
}

POLICY("mfu",
       .summary = "takes the page with the most uses; of equals, by default the one loaded first",
       .choose = choose, .use = count_use, .shows = SHOWS_COUNTER, .heeds = HEEDS_TIE_ORDER);
