/*
 * The page-out daemon. When the free pool falls below its low mark, it frees pages ahead of
 * demand, until the pool will reach its high mark. Eviction does not sleep, so the daemon needs no
 * process: the timer calls it.
 */
#pragma once

#include <stdint.h>

enum { PAGEOUT_PERIOD_MS = 10 };

/* Once a period. */
void pageout_run(void);
/* WANTED frames are about to be taken. Runs the daemon early if that might help. */
void pageout_if_low(uint32_t wanted);
