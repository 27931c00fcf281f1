/*
 * Finds a page ahead of the hand. Once a set is full, each new page takes its victim's frame and
 * place on the ring. So the order of the frames stays the same, and one list of them is enough.
 */
#include "paging/ring_index.h"

#include "paging/machine.h"

static void list_ring(struct ring_index *index, const struct resident_set *set)
{
    struct page *page = set->hand;

    GROW(index->pages, index->page_capacity, set->size); // NOLINT(bugprone-sizeof-expression)
    for (index->size = 0; index->size < set->size; index->size++, page = page->next) {
        GROW(index->places, index->place_capacity, (size_t)page->frame + 1);
        index->pages[index->size] = page;
        index->places[page->frame] = index->size;
    }
}

/* A policy may change the order if it drops pages, or if it moves the hand as a page leaves. */
static bool keeps_the_order(const struct policy *policy)
{
    return !policy->drop && !policy->remove;
}

struct page *page_ahead_of_hand(const struct resident_set *set, uint32_t steps)
{
    struct ring_index *index = &CONTAINER_OF(set, struct share, set)->ring_index;

    if (index->size != set->size || !keeps_the_order(set->settings->policy))
        list_ring(index, set);
    uint32_t place = index->places[set->hand->frame] + steps;

    return index->pages[place < set->size ? place : place - set->size];
}
