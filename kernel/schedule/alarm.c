/* Keeps the queue of sleepers by time, and does what falls due. */
#include "kernel/schedule/alarm.h"

#include "kernel/base/clock.h"
#include "kernel/process/info.h"
#include "kernel/process/load_control.h"
#include "kernel/schedule/scheduler.h"
#include "mm/control/pageout.h"
#include "mm/store/disk.h"
#include "mm/tick.h"

static LIST(sleepers); /* by wake_time */
static cycles_t next_period;

bool alarm_sleep_until(cycles_t time)
{
    struct list *later = &sleepers;

    while (later->previous != &sleepers &&
           list_last(later, struct process, in_queue)->wake_time > time)
        later = later->previous;
    current->wake_time = time;
    return scheduler_sleep(later);
}

static cycles_t next_wake_time(void)
{
    return list_is_empty(&sleepers) ? END_OF_TIME
                                    : list_first(&sleepers, struct process, in_queue)->wake_time;
}

cycles_t alarm_next(void)
{
    cycles_t due = MIN(disk_next_interrupt(), next_wake_time());

    return load_control_has_waiters() ? MIN(due, next_period) : due;
}

void alarm_ring(cycles_t now)
{
    info_note_time(now);
    disk_interrupt(now);
    while (next_wake_time() <= now)
        wake_first(&sleepers);
    if (now >= next_period) {
        next_period = now + milliseconds(PAGEOUT_PERIOD_MS);
        tick_age_sleepers(now);
        pageout_run();
        load_control_run();
    }
}
