/* This file keeps the ring and the queue of each resident set, and the list of all policies. */
#include "lib/random.h"
#include "lib/string.h"
#include "policy.h"

struct policy *policy_list;

static char lower_case(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static bool is_same_name(const char *one, const char *other)
{
    for (; *one && lower_case(*one) == lower_case(*other); one++)
        other++;
    return !*one && !*other;
}

void policy_register(struct policy *policy)
{
    struct policy **link = &policy_list;

    while (*link && !is_same_name((*link)->name, policy->name))
        link = &(*link)->next;
    if (*link && policy->gives_way && !(*link)->gives_way)
        return;
    if (*link && !policy->gives_way && (*link)->gives_way)
        *link = (*link)->next;

    link = &policy_list;
    while (*link && strcmp((*link)->name, policy->name) < 0)
        link = &(*link)->next;
    policy->next = *link;
    *link = policy;
}

const struct policy *policy_find(const char *name)
{
    const struct policy *policy = policy_list;

    while (policy && strcmp(policy->name, name) != 0)
        policy = policy->next;
    return policy;
}

void set_init(struct resident_set *set, struct policy_settings *settings)
{
    *set = (struct resident_set){.settings = settings};
    list_init(&set->queue);
    if (settings->policy->start)
        settings->policy->start(set);
}

void set_finish(struct resident_set *set)
{
    if (set->settings->policy->finish)
        set->settings->policy->finish(set);
}

void set_note_miss(struct resident_set *set, page_identity_t identity)
{
    if (set->settings->policy->miss)
        set->settings->policy->miss(set, identity);
}

void set_note_use(struct resident_set *set, struct page *page)
{
    const struct policy *policy = set->settings->policy;

    if (set->settings->ties == TIES_LRU && policy->heeds & (HEEDS_TIES | HEEDS_TIE_ORDER))
        set_move_to_tail(set, page);
    if (policy->use)
        policy->use(set, page);
}

void set_add(struct resident_set *set, struct page *page)
{
    if (set->size++ == 0)
        set->hand = page->previous = page;
    page->previous = set->hand->previous;
    page->next = set->hand;
    page->previous->next = page->next->previous = page;
    list_append(&set->queue, &page->in_queue);

    page->last_use = set->now;
    page->counter = 0;
    if (set->settings->policy->load)
        set->settings->policy->load(set, page);
}

void set_remove(struct resident_set *set, struct page *page)
{
    if (set->settings->policy->remove)
        set->settings->policy->remove(set, page);
    page->previous->next = page->next;
    page->next->previous = page->previous;
    list_remove(&page->in_queue);
    if (--set->size == 0)
        set->hand = NULL;
    else if (set->hand == page)
        set->hand = page->next;
}

struct page *set_choose_victim(struct resident_set *set)
{
    set->reason = set->settings->policy->summary;
    set->hand = set->settings->policy->choose(set);
    return set->hand;
}

struct page *set_lowest(struct resident_set *set,
                        uint64_t (*rank)(const struct resident_set *set, const struct page *page))
{
    struct page *lowest = NULL;
    uint64_t lowest_rank = 0;
    uint32_t tied = 0;

    set_for_each (page, set) {
        uint64_t page_rank = rank(set, page);

        if (!lowest || page_rank < lowest_rank) {
            lowest = page;
            lowest_rank = page_rank;
            tied = 1;
        } else if (page_rank == lowest_rank && !set_ties_follow_queue(set)) {
            bool by_lot = set->settings->ties == TIES_RANDOM;

            if (by_lot ? random_below(&set->settings->random, ++tied) == 0
                       : page->frame < lowest->frame)
                lowest = page;
        }
    }
    return lowest;
}
