/* WSClock: a clock whose hand looks for a clean page that has left the working set. */
#include "lib/random.h"
#include "working_set.h"

/* Older pages rank higher, and at one age a clean page ranks above a dirty one. */
static uint64_t rank(const struct resident_set *set, const struct page *page)
{
    return 2 * (uint64_t)working_set_age(set, page) + !page_is_modified(page);
}

/* The highest in rank of COUNT pages from PAGE on. Ties go to the first, or by lot. */
static struct page *oldest(struct resident_set *set, struct page *page, uint32_t count)
{
    struct page *best = page;
    uint64_t best_rank = rank(set, best);
    uint32_t tied = 1;

    for (page = page->next; --count > 0; page = page->next) {
        if (working_set_age(set, page) < best_rank / 2)
            continue; /* too young to matter, so spare the look at its M */
        uint64_t page_rank = rank(set, page);

        if (page_rank > best_rank) {
            best = page;
            best_rank = page_rank;
            tied = 1;
        } else if (page_rank == best_rank && set->settings->ties == TIES_RANDOM &&
                   random_below(&set->settings->random, ++tied) == 0) {
            best = page;
        }
    }
    return best;
}

/* All COUNT pages from START on are in the working set, and one must go all the same. */
static struct page *fall_back(struct resident_set *set, struct page *start, uint32_t count)
{
    if (set->settings->fallback == FALLBACK_OLDEST) {
        set->reason = "every page seen is in the working set, and this is the oldest";
        return oldest(set, start, count);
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

    for (uint32_t left = turn; left > 0; left--, set_advance_hand(set)) {
        struct page *page = set->hand;

        if (working_set_sample(set, page) || !working_set_is_old(set, page))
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
        return fall_back(set, start, turn);
    set->reason = "older than tau, and the first whose write was started";
    return first_written;
}

POLICY("wsclock", .summary = "a clock that takes a clean page older than tau", .choose = choose,
       .tick = working_set_tick, .is_local = true,
       .shows = SHOWS_HAND | SHOWS_R | SHOWS_M | SHOWS_LAST_USE,
       .heeds = HEEDS_TAU | HEEDS_SCAN | HEEDS_FALLBACK | HEEDS_TIES);
