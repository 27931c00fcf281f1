/* Keeps the kernel's clock, and converts between cycles and seconds. */
#include "kernel/base/clock.h"

#include "arch/pc.h"

#define NS_PER_MS       1000000U
#define LONGEST_WAIT_S  (1U << 30)
#define LATEST_DEADLINE (1ULL << 62)

uint32_t cycles_per_ms;

/* The clock reads this much more than the CPU's cycle counter. */
static cycles_t offset;

cycles_t clock_now(void)
{
    return cpu_cycles() + offset;
}

/*
 * Sets the clock to TIME. The timer is always left in the same state, with one interrupt pending
 * and a whole period ahead, so that the rest of the run repeats. Returns false if the timer is
 * dead.
 */
static bool restart_at(cycles_t time)
{
    timer_stop();
    bool timer_works = irq_wait_until_pending(IRQ_TIMER);

    timer_start();
    offset = time - cpu_cycles();
    return timer_works;
}

const char *clock_start(uint32_t frequency)
{
    cycles_per_ms = frequency ? frequency : timer_calibrate();
    irq_enable(IRQ_TIMER);
    timer_start();
    if (cycles_per_ms == 0 || !restart_at(0))
        return "the 8254 timer does not run; look for a setting that turns it on in the firmware";
    return NULL;
}

void clock_skip_to(cycles_t time)
{
    offset = MAX(time, clock_now()) - cpu_cycles();
}

void clock_rewind_to(cycles_t time)
{
    restart_at(time);
}

uint64_t cycles_to_ns(cycles_t cycles)
{
    if (cycles_per_ms == NS_PER_MS)
        return cycles;
    return cycles / cycles_per_ms * NS_PER_MS + cycles % cycles_per_ms * NS_PER_MS / cycles_per_ms;
}

cycles_t clock_after(cycles_t from, uint64_t seconds, uint32_t nanoseconds)
{
    cycles_t wait = MIN(seconds, LONGEST_WAIT_S) * milliseconds(1000) +
                    (milliseconds(nanoseconds) + NS_PER_MS - 1) / NS_PER_MS;

    return MAX(from, MIN(from + wait, LATEST_DEADLINE));
}
