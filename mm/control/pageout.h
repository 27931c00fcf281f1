/*
 * The page-out daemon. When the free pool falls below its low mark, it frees pages ahead of
 * demand, until the pool will reach its high mark. Eviction does not sleep, so the daemon needs no
 * process: the timer calls it. Nothing here sleeps.
 */
#pragma once

#include "mm/tables/space.h"

enum { PAGEOUT_PERIOD_MS = 10 };

/* The timer calls this once in each period. */
void pageout_run(void);
/* WANTED frames are about to be taken. Runs the daemon early if that might help. */
void pageout_if_low(uint32_t wanted);

/* SPACE has had a tick, at which some of its pages may have left the working set. */
void pageout_note_tick(struct space *space);
/*
 * Evicts pages that are outside every working set, until WANTED frames are free or leaving.
 * Returns false if there are not enough such pages.
 */
bool pageout_take_unclaimed(uint32_t wanted);
