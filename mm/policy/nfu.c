/* NFU (not frequently used) counts the ticks in which each page was used. It never forgets. */
#include "policy.h"

static void tick(struct resident_set *set)
{
    set_for_each (page, set) {
        page->counter += page_is_referenced(page);
        page_clear_referenced(page);
    }
}

static struct page *choose(struct resident_set *set)
{
    set->reason = "used in the fewest ticks";
    return set_lowest(set, rank_by_counter);
}

POLICY("nfu", .summary = "each tick adds R to a counter; takes the lowest", .choose = choose,
       .tick = tick, .shows = SHOWS_R | SHOWS_COUNTER, .heeds = HEEDS_TIES);
