/* LFU takes the least frequently used page. It assumes that such a page is not much needed. */
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    struct page *victim = set_queue_head(set);

    set_for_each (page, set)
        if (page->counter < victim->counter)
            victim = page;
    set->reason = "the fewest uses since it was loaded";
    return victim;
}

POLICY("lfu",
       .summary = "takes the page with the fewest uses; of equals, by default the one loaded first",
       .choose = choose, .use = count_use, .shows = SHOWS_COUNTER, .heeds = HEEDS_TIE_ORDER);
