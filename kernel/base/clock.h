/*
 * The kernel's clock: the CPU's cycle counter, plus the waits that were skipped. Under QEMU's
 * -icount that counts instructions, so a run repeats exactly.
 */
#pragma once

#include "arch/x86.h"
#include "mm/base/services.h"

/*
 * Sets it to zero and starts the timer. With a FREQUENCY of 0, measures the cycles in a ms. Returns
 * what is wrong with the machine's timer, or NULL.
 */
const char *clock_start(uint32_t frequency);
/* Makes it TIME now, without waiting for it. */
void clock_skip_to(cycles_t time);
/* Sets it back to TIME, so that what was done since then leaves no mark on the run. */
void clock_rewind_to(cycles_t time);

uint64_t cycles_to_ns(cycles_t cycles);
/* The clock's reading that long after FROM. Absurd lengths are cut, so that it never overflows. */
cycles_t clock_after(cycles_t from, uint64_t seconds, uint32_t nanoseconds);

static inline cycles_t milliseconds(uint32_t count)
{
    return (cycles_t)count * cycles_per_ms;
}
