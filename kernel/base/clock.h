/*
 * The kernel's clock. It reads the CPU's cycle counter, and adds the waits that were skipped. Under
 * QEMU's -icount the cycle counter counts instructions, so a run repeats exactly. This has nothing
 * to do with the replacement policy that is called clock.
 *
 * mm/base/services.h declares clock_now and cycles_per_ms. Nothing here sleeps.
 */
#pragma once

#include "arch/x86.h"
#include "mm/base/services.h"

#define NS_PER_SECOND 1000000000U

/*
 * Sets the clock to zero and starts the timer. FREQUENCY is the number of cycles in a millisecond;
 * if it is 0, that number is measured. Returns what is wrong with the machine's timer, or NULL.
 */
const char *clock_start(uint32_t frequency);
/* Moves the clock forward to TIME without waiting. Does nothing if TIME has passed. */
void clock_skip_to(cycles_t time);
/* Sets the clock back to TIME, so that what was done since then takes no time in the run. */
void clock_rewind_to(cycles_t time);

/* Converts a number of cycles to nanoseconds. */
uint64_t cycles_to_ns(cycles_t cycles);
/*
 * Returns what the clock will read SECONDS and NANOSECONDS after FROM. A wait of many years is
 * shortened, so that the result never overflows.
 */
cycles_t clock_after(cycles_t from, uint64_t seconds, uint32_t nanoseconds);

/* Returns the number of cycles in COUNT milliseconds. */
static inline cycles_t milliseconds(uint32_t count)
{
    return (cycles_t)count * cycles_per_ms;
}
