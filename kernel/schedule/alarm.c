/* Keeps the queue of processes that sleep until a set time. */
#include "kernel/schedule/alarm.h"

#include "kernel/schedule/interval_timer.h"
#include "kernel/schedule/scheduler.h"

/* The queue is sorted by wake_time, with the earliest first. */
static LIST(sleepers);

bool alarm_sleep_until(cycles_t time)
{
    struct list *later = &sleepers;

    while (later->previous != &sleepers &&
           list_last(later, struct process, in_queue)->wake_time > time)
        later = later->previous;
    current->wake_time = time;
    /* The list is a ring, so appending to it at LATER puts the process just before LATER. */
    return scheduler_sleep(later);
}

static cycles_t next_wake_time(void)
{
    return list_is_empty(&sleepers) ? END_OF_TIME
                                    : list_first(&sleepers, struct process, in_queue)->wake_time;
}

cycles_t alarm_next(void)
{
    return MIN(next_wake_time(), interval_timers_next());
}

void alarm_ring(cycles_t now)
{
    while (next_wake_time() <= now)
        wake_first(&sleepers);
    interval_timers_ring(now);
}
