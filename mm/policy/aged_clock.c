/* Aged clock is as in early Linux: a use earns a page credit, and each idle visit spends some. */
#include "policy.h"

enum { FIRST_AGE = 3, AGE_GAIN = 3, GREATEST_AGE = 20 };

static void load(struct resident_set *set, struct page *page)
{
    (void)set;
    page->counter = FIRST_AGE;
}

static bool restore(struct resident_set *set, struct page *page, uint64_t age)
{
    (void)set;
    page->counter = age;
    return age <= GREATEST_AGE;
}

static struct page *choose(struct resident_set *set)
{
    for (;; set_advance_hand(set)) {
        struct page *page = set->hand;

        if (page_is_referenced(page)) {
            page_clear_referenced(page);
            page->counter = MIN(page->counter + AGE_GAIN, GREATEST_AGE);
        } else if (page->counter > 0) {
            page->counter--;
        } else {
            set->reason = "the first page under the hand with R=0 and an age of 0";
            return page;
        }
    }
}

POLICY("aged-clock", .summary = "a clock where R=1 adds 3 to an age, and R=0 takes 1 off",
       .choose = choose, .load = load, .restore = restore,
       .shows = SHOWS_HAND | SHOWS_R | SHOWS_COUNTER);
