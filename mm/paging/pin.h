/*
 * Pinning, which makes sure that every process gets on. One instruction can need six pages at once.
 * A policy such as mru, or a crowd of neighbours, could take one of them away for each that comes
 * in, for ever. So the kernel watches for a process that keeps faulting on the same few pages and
 * gets nothing done. It pins that process's pages for a while, so that they cannot be evicted.
 *
 * Only one process pins at a time, because several could pin every frame and wait for each other.
 * Only pin_note_miss sleeps.
 */
#pragma once

#include "mm/tables/mapping.h"

/* A process that runs for this part of a millisecond between two traps is not stuck. */
enum { PIN_PART_OF_MS = 64 };

/* Records that the process of D_SPACE has run for CYCLES since its last trap. */
static inline void pin_note_run(struct space *d_space, uint32_t cycles)
{
    if (cycles > cycles_per_ms / PIN_PART_OF_MS)
        d_space->recent_misses.repeats = 0;
}

/*
 * Records that the process of D_SPACE lacks PAGE. If that shows it to be stuck, it starts to pin.
 * It sleeps while another process is pinning.
 */
void pin_note_miss(struct space *d_space, linear_t page);
/*
 * Takes MAPPING, which the process of D_SPACE has faulted on, off the ring if it must stay in
 * memory: because that process is pinning, or because it has locked REGION.
 */
void pin_if_needed(const struct space *d_space, const struct region *region,
                   struct mapping *mapping);
/* Says whether the process of D_SPACE is pinning. */
bool pin_is_active(const struct space *d_space);
/*
 * Unpins the pages of the process of D_SPACE, if it is pinning. The kernel calls this when the
 * process has had a whole time slice, waits for something other than paging, or leaves its space.
 */
void pin_stop(const struct space *d_space);
