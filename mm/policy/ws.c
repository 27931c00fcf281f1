/* The working-set algorithm reads every page at each fault, and takes one older than tau. */
#include "working_set.h"

enum kind { OLD, UNREFERENCED, CLEAN, DIRTY };

static enum kind kind_of(const struct resident_set *set, const struct page *page)
{
    if (page_is_referenced(page))
        return page_is_modified(page) ? DIRTY : CLEAN;
    return working_set_is_old(set, page) ? OLD : UNREFERENCED;
}

static uint64_t rank(const struct resident_set *set, const struct page *page)
{
    enum kind kind = kind_of(set, page);
    vtime_t youth = kind == UNREFERENCED ? ~working_set_age(set, page) : 0;

    return (uint64_t)kind << 32 | youth;
}

static struct page *choose(struct resident_set *set)
{
    static const char *const reasons[] = {
        [OLD] = "R=0, and older than tau",
        [UNREFERENCED] = "no page is older than tau, and this is the oldest with R=0",
        [CLEAN] = "every page has R=1, and this one is clean",
        [DIRTY] = "every page has R=1 and is dirty, so any will do",
    };

    set_for_each (page, set)
        if (page_is_referenced(page))
            page->last_use = set->now;

    struct page *victim = set_lowest(set, rank);

    set->reason = reasons[kind_of(set, victim)];
    return victim;
}

POLICY("ws", .summary = "reads every page, and takes one older than tau", .choose = choose,
       .tick = working_set_tick, .is_local = true, .shows = SHOWS_R | SHOWS_M | SHOWS_LAST_USE,
       .heeds = HEEDS_TAU | HEEDS_TIES);
