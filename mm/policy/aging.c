/* Aging keeps each page's R bits of the last few ticks in a counter, with the newest on top. */
#include "policy.h"

static uint32_t top_bit(const struct resident_set *set)
{
    return 1U << (set->settings->age_bits - 1);
}

static void load(struct resident_set *set, struct page *page)
{
    if (set->settings->age_start == AGE_START_ONES)
        page->counter = top_bit(set) | (top_bit(set) - 1);
}

static void tick(struct resident_set *set)
{
    set_for_each (page, set) {
        page->counter >>= 1;
        if (page_is_referenced(page)) {
            page->counter |= top_bit(set);
            page_clear_referenced(page);
        }
    }
}

static struct page *choose(struct resident_set *set)
{
    set->reason = "the lowest counter";
    return set_lowest(set, rank_by_counter);
}

POLICY("aging", .summary = "each tick shifts R into a counter; takes the lowest", .choose = choose,
       .load = load, .tick = tick, .shows = SHOWS_R | SHOWS_COUNTER_BITS,
       .heeds = HEEDS_AGE | HEEDS_TIES);
