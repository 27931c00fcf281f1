/* ws and wsclock share these functions, which keep a page's time of last use and give its age. */
#pragma once

#include "policy.h"

static inline vtime_t working_set_age(const struct resident_set *set, const struct page *page)
{
    return set->now - page->last_use;
}

/* Returns whether PAGE, whose R is clear, has left the working set. */
static inline bool working_set_is_old(const struct resident_set *set, const struct page *page)
{
    return working_set_age(set, page) > set->settings->tau;
}

/*
 * If PAGE's R is set, clears it and makes the time of last use now. In the simulator, which is the
 * hosted build, there is no `if`: the CPU cannot predict R, and a wrong guess costs more than the
 * stores do. The kernel must branch on R in any case.
 */
static inline void working_set_sample(const struct resident_set *set, struct page *page)
{
    if (!__STDC_HOSTED__ && !page_is_referenced(page))
        return;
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
