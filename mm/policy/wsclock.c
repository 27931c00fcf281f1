/* WSClock: a clock whose hand looks for a clean page that has left the working set. */
#include "lib/random.h"
#include "working_set.h"

/* What the hand has seen in this turn. */
struct turn {
    struct page *start;
    uint32_t length;
    vtime_t greatest_age;
};

/* Of the pages with the lowest last use: clean before dirty, then the first seen, or one by lot. */
static struct page *oldest(struct resident_set *set, struct turn turn)
{
    struct page *page = turn.start, *first = page;
    vtime_t lowest_use = set->now - turn.greatest_age;
    uint32_t tied = 0, clean = 0, to_skip = 0;

    for (uint32_t left = turn.length; left > 0; left--, page = page->next) {
        if (page->last_use == lowest_use) {
            first = tied++ ? first : page;
            clean += !page_is_modified(page);
        }
    }
    if (set->settings->ties == TIES_RANDOM)
        to_skip = random_below(&set->settings->random, clean ? clean : tied);
    for (page = first;; page = page->next)
        if (page->last_use == lowest_use && !(clean && page_is_modified(page)) && to_skip-- == 0)
            return page;
}

/* All the pages seen are in the working set, and one must go all the same. */
static struct page *fall_back(struct resident_set *set, struct turn turn)
{
    if (set->settings->fallback == FALLBACK_OLDEST) {
        set->reason = "every page seen is in the working set, and this is the oldest";
        return oldest(set, turn);
    }
    if (set->settings->fallback == FALLBACK_CLEAN) {
        set->reason = "every page seen is in the working set, and this is the first clean one";
        for (struct page *page = turn.start; turn.length-- > 0; page = page->next)
            if (!page_is_modified(page))
                return page;
    }
    set->reason = "every page seen is in the working set, and the turn began here";
    return turn.start;
}

static struct page *choose(struct resident_set *set)
{
    struct turn turn = {set->hand, MIN(set->size, set->settings->scan), 0};
    struct page *first_written = NULL;

    for (uint32_t left = turn.length; left > 0; left--, set_advance_hand(set)) {
        struct page *page = set->hand;

        working_set_sample(set, page);
        turn.greatest_age = MAX(turn.greatest_age, working_set_age(set, page));
        if (!working_set_is_old(set, page))
            continue;
        if (!page_is_modified(page)) {
            set->reason = "clean, and older than tau";
            return page;
        }
        page_start_write(page);
        if (!first_written)
            first_written = page;
    }
    if (!first_written)
        return fall_back(set, turn);
    set->reason = "older than tau, and the first whose write was started";
    return first_written;
}

POLICY("wsclock", .summary = "a clock that takes a clean page older than tau", .choose = choose,
       .tick = working_set_tick, .is_local = true,
       .shows = SHOWS_HAND | SHOWS_R | SHOWS_M | SHOWS_LAST_USE,
       .heeds = HEEDS_TAU | HEEDS_SCAN | HEEDS_FALLBACK | HEEDS_TIES);
