/* WSClock: a clock whose hand looks for a clean page that has left the working set. */
#include "lib/random.h"
#include "working_set.h"

/* The best page to fall back on, of those that the hand has passed. */
struct oldest {
    struct page *page;
    vtime_t age;
    bool is_clean;
    uint32_t tied;
};

/* The older page wins, then the clean one, then the first seen or one drawn by lot. */
static void consider(struct resident_set *set, struct oldest *oldest, struct page *page)
{
    vtime_t age = working_set_age(set, page);

    if (age < oldest->age)
        return;

    bool is_clean = !page_is_modified(page);

    if (!oldest->page || age > oldest->age || is_clean > oldest->is_clean)
        *oldest = (struct oldest){page, age, is_clean, 1};
    else if (is_clean == oldest->is_clean && set->settings->ties == TIES_RANDOM &&
             random_below(&set->settings->random, ++oldest->tied) == 0)
        oldest->page = page;
}

/* All COUNT pages from START on are in the working set, and one must go all the same. */
static struct page *fall_back(struct resident_set *set, struct page *start, uint32_t count,
                              struct page *oldest)
{
    if (set->settings->fallback == FALLBACK_OLDEST) {
        set->reason = "every page seen is in the working set, and this is the oldest";
        return oldest;
    }
    if (set->settings->fallback == FALLBACK_CLEAN) {
        set->reason = "every page seen is in the working set, and this is the first clean one";
        for (struct page *page = start; count-- > 0; page = page->next)
            if (!page_is_modified(page))
                return page;
    }
    set->reason = "every page seen is in the working set, and the turn began here";
    return start;
}

static struct page *choose(struct resident_set *set)
{
    uint32_t turn = MIN(set->size, set->settings->scan);
    struct page *start = set->hand, *first_written = NULL;
    struct oldest oldest = {0};

    for (uint32_t left = turn; left > 0; left--, set_advance_hand(set)) {
        struct page *page = set->hand;

        working_set_sample(set, page);
        if (!working_set_is_old(set, page)) {
            consider(set, &oldest, page);
        } else if (page_is_modified(page)) {
            page_start_write(page);
            first_written = first_written ? first_written : page;
        } else {
            set->reason = "clean, and older than tau";
            return page;
        }
    }
    if (!first_written)
        return fall_back(set, start, turn, oldest.page);
    set->reason = "older than tau, and the first whose write was started";
    return first_written;
}

POLICY("wsclock", .summary = "a clock that takes a clean page older than tau", .choose = choose,
       .tick = working_set_tick, .is_local = true,
       .shows = SHOWS_HAND | SHOWS_R | SHOWS_M | SHOWS_LAST_USE,
       .heeds = HEEDS_TAU | HEEDS_SCAN | HEEDS_FALLBACK | HEEDS_TIES);
