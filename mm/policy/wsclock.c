/* WSClock is a clock whose hand looks for a clean page that has left the working set. */
#include "working_set.h"
#include "wsclock_fallback.h"

static struct page *choose(struct resident_set *set)
{
    struct turn turn = {set->hand, MIN(set->size, set->settings->scan), 0};
    struct page *first_written = NULL;

    for (uint32_t left = turn.length; left > 0; set_advance_hand(set), left--) {
        struct page *page = set->hand;

        working_set_sample(set, page); /* If R was 1, it is now 0, and so is the age. */
        turn.greatest_age = MAX(turn.greatest_age, working_set_age(set, page));
        if (!working_set_is_old(set, page))
            continue;
        if (!page_is_modified(page)) {
            set->reason = "clean, and older than tau";
            return page;
        }
        page_start_write(page); /* The page is old and dirty. A later turn will find it clean. */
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
