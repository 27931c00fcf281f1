/* This policy draws its victim by lot. It shows how well one can do with no knowledge at all. */
#include "lib/random.h"
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    set->reason = "drawn by lot";
    return page_ahead_of_hand(set, random_below(&set->settings->random, set->size));
}

POLICY("random", .summary = "takes a page drawn by lot", .choose = choose, .heeds = HEEDS_SEED);
