/* Notices a process that is stuck faulting, and pins its pages. */
#include "mm/paging/progress.h"

#include "mm/tables/mapping.h"

enum { REPEATS_WHEN_STUCK = 6, MISSES_WHILE_PINNING = 64 };

static LOCK(pinning);
static const struct space *pinner;
static uint32_t misses_left;
static LIST(pinned); /* oldest first */

bool progress_is_pinning(const struct space *d_space)
{
    return pinner == d_space;
}

static bool is_repeat(struct progress *progress, linear_t page)
{
#pragma GCC unroll 8
    for (uint32_t i = 0; i < PROGRESS_PAGES; i++)
        if (progress->pages[i] == page)
            return true;
    progress->pages[progress->misses++ % PROGRESS_PAGES] = page;
    return false;
}

void progress_note_miss(struct space *d_space, linear_t page)
{
    struct progress *progress = &d_space->progress;

    if (pinner == d_space) {
        if (--misses_left == 0)
            progress_stop_pinning(d_space);
    } else if (is_repeat(progress, page) && ++progress->repeats == REPEATS_WHEN_STUCK) {
        progress->repeats = 0;
        lock_acquire(&pinning);
        pinner = d_space;
        misses_left = MISSES_WHILE_PINNING;
    }
}

/* Unpins all but the last KEPT. */
static void unpin(uint32_t kept)
{
    uint32_t count = 0;

    list_for_each (struct mapping, mapping, &pinned, page.in_queue)
        count++;
    for (; count > kept; count--)
        mapping_join_set(list_first(&pinned, struct mapping, page.in_queue));
}

void progress_pin(const struct space *d_space, struct mapping *mapping)
{
    if (pinner == d_space && mapping->state == MAPPING_IN_SET) {
        unpin(PROGRESS_PAGES - 1);
        mapping_pin(mapping, &pinned);
    }
}

void progress_stop_pinning(const struct space *d_space)
{
    if (pinner == d_space) {
        unpin(0);
        pinner = NULL;
        lock_release(&pinning);
    }
}
