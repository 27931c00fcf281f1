/* This file finds WSClock's victim when every page that the hand saw is in the working set. */
#pragma once

#include "lib/random.h"
#include "policy.h"

/* In one turn the hand has seen LENGTH pages, from START on. */
struct turn {
    struct page *start;
    uint32_t length;
    vtime_t greatest_age;
};

/* These are the pages of a turn that have its greatest age. CLEAN of the COUNT are clean. */
struct oldest {
    struct page *first;
    uint32_t count, clean;
};

static inline struct oldest find_oldest(struct turn turn, vtime_t last_use)
{
    struct oldest oldest = {turn.start, 0, 0};

    for (; oldest.first->last_use != last_use; turn.length--)
        oldest.first = oldest.first->next;
    for (struct page *page = oldest.first; turn.length-- > 0; page = page->next) {
        if (page->last_use == last_use) {
            oldest.count++;
            oldest.clean += !page_is_modified(page);
        }
    }
    return oldest;
}

static inline bool turn_has_seen(struct turn turn, const struct page *wanted)
{
    for (const struct page *page = turn.start; turn.length-- > 0; page = page->next)
        if (page == wanted)
            return true;
    return false;
}

/* Returns one of the oldest pages, and a clean one if it can. Among those, `ties` decides. */
static inline struct page *choose_oldest(struct resident_set *set, struct turn turn)
{
    vtime_t last_use = set->now - turn.greatest_age;
    struct oldest oldest = find_oldest(turn, last_use);
    uint32_t to_skip = 0;

    if (set_ties_follow_queue(set))
        set_for_each (page, set)
            if (page->last_use == last_use && !(oldest.clean && page_is_modified(page)) &&
                turn_has_seen(turn, page))
                return page;
    if (set->settings->ties == TIES_RANDOM)
        to_skip = random_below(&set->settings->random, oldest.clean ? oldest.clean : oldest.count);
    for (struct page *page = oldest.first;; page = page->next)
        if (page->last_use == last_use && !(oldest.clean && page_is_modified(page)) && !to_skip--)
            return page;
}

/* Returns the victim that settings->fallback asks for, among the pages of TURN. */
static inline struct page *fall_back(struct resident_set *set, struct turn turn)
{
    if (set->settings->fallback == FALLBACK_OLDEST) {
        set->reason = "every page seen is in the working set, and this is the oldest";
        return choose_oldest(set, turn);
    }
    if (set->settings->fallback == FALLBACK_CLEAN) {
        set->reason = "every page seen is in the working set, and this is the first clean one";
        for (struct page *page = turn.start; turn.length-- > 0; page = page->next)
            if (!page_is_modified(page))
                return page;
    }
    set->reason = "every page seen is in the working set, and the turn began here";
    return turn.start;
}
