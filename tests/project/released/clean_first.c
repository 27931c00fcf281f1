/* Clean first: FIFO among the pages that need no write. */
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    set->reason = "the clean page loaded first";
    set_for_each (page, set)
        if (!page_is_modified(page))
            return page;
    set->reason = "every page is dirty, and this was loaded first";
    return set_queue_head(set);
}

POLICY("clean-first", .summary = "FIFO, but clean pages go first", .choose = choose,
       .shows = SHOWS_M);
