/* Keeps the queue of processes that sleep until a set time. */
#include "kernel/schedule/alarm.h"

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

cycles_t alarm_next(void)
{
    return list_is_empty(&sleepers) ? END_OF_TIME
                                    : list_first(&sleepers, struct process, in_queue)->wake_time;
}

void alarm_ring(cycles_t now)
{
    while (alarm_next() <= now)
        wake_first(&sleepers);
}
