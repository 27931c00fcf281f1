/* This policy draws its victim by lot. It shows how well one can do with no knowledge at all. */
#include "lib/random.h"
#include "policy.h"

static struct page *choose(struct resident_set *set)
{
    struct page *victim = set->hand;

    for (uint32_t steps = random_below(&set->settings->random, set->size); steps > 0; steps--)
        victim = victim->next;
    set->reason = "drawn by lot";
    return victim;
}

POLICY("random", .summary = "takes a page drawn by lot", .choose = choose, .heeds = HEEDS_SEED);
