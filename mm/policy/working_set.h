/* What ws and wsclock share: a page's age, and keeping its time of last use. */
#pragma once

#include "policy.h"

static inline vtime_t working_set_age(const struct resident_set *set, const struct page *page)
{
    return set->now - page->last_use;
}

/* Whether PAGE, whose R is clear, has left the working set. */
static inline bool working_set_is_old(const struct resident_set *set, const struct page *page)
{
    return working_set_age(set, page) > set->settings->tau;
}

/* If PAGE's R is set, trades it for a time of last use. Written so that no branch need guess R. */
static inline void working_set_sample(const struct resident_set *set, struct page *page)
{
    vtime_t now = set->now, before = page->last_use;
    vtime_t last_use = page_is_referenced(page) ? now : before;

    page_clear_referenced(page);
    page->last_use = last_use;
}

static inline void working_set_tick(struct resident_set *set)
{
    set_for_each (page, set)
        working_set_sample(set, page);
}
