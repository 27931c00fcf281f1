/* Notices a process that is stuck faulting, and pins its pages. */
#include "mm/paging/pin.h"

enum {
    /* A process is stuck when it has missed one of its recent pages again this many times. */
    REPEATS_WHEN_STUCK = 6,
    /* It stops pinning after this many more misses, so that another process gets its chance. */
    MISSES_WHILE_PINNING = 64,
};

static LOCK(pinning);
static const struct space *pinner;
static uint32_t misses_left;
static LIST(pinned); /* The page that was pinned first is in front. */

bool pin_is_active(const struct space *d_space)
{
    return pinner == d_space;
}

/* Says whether PAGE is among the recent misses. If it is not, it takes the place of the oldest. */
static bool is_repeat(struct recent_misses *recent, linear_t page)
{
#pragma GCC unroll 8
    for (uint32_t i = 0; i < RECENT_MISSES; i++)
        if (recent->pages[i] == page)
            return true;
    recent->pages[recent->count++ % RECENT_MISSES] = page;
    return false;
}

void pin_note_miss(struct space *d_space, linear_t page)
{
    struct recent_misses *recent = &d_space->recent_misses;

    if (pinner == d_space) {
        if (--misses_left == 0)
            pin_stop(d_space);
    } else if (is_repeat(recent, page) && ++recent->repeats == REPEATS_WHEN_STUCK) {
        recent->repeats = 0;
        lock_acquire(&pinning);
        pinner = d_space;
        misses_left = MISSES_WHILE_PINNING;
    }
}

/* Unpins pages, the oldest first, until only KEPT are left. */
static void unpin(uint32_t kept)
{
    uint32_t count = 0;

    list_for_each (struct mapping, mapping, &pinned, page.in_queue)
        count++;
    for (; count > kept; count--)
        mapping_join_set(list_first(&pinned, struct mapping, page.in_queue));
}

void pin_if_needed(const struct space *d_space, const struct region *region,
                   struct mapping *mapping)
{
    if (region->locked) {
        mapping_lock(mapping);
    } else if (pinner == d_space && mapping->state == MAPPING_IN_SET) {
        unpin(RECENT_MISSES - 1);
        mapping_pin(mapping, &pinned);
    }
}

void pin_stop(const struct space *d_space)
{
    if (pinner == d_space) {
        unpin(0);
        pinner = NULL;
        lock_release(&pinning);
    }
}
