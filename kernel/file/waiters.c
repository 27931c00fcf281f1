/* Keeps lists of waiting processes. They sleep on the alarm's queue, as each may have a deadline.
 */
#include "kernel/file/waiters.h"

#include "kernel/schedule/alarm.h"
#include "kernel/schedule/scheduler.h"

struct waiter {
    struct process *process;
    struct list in_waiters;
};

LIST(pollers);

bool waiters_sleep(struct list *waiters, cycles_t deadline)
{
    struct waiter waiter = {.process = current};

    list_append(waiters, &waiter.in_waiters);
    bool slept = alarm_sleep_until(deadline);

    list_remove(&waiter.in_waiters);
    return slept;
}

static void wake(struct list *waiters)
{
    list_for_each (struct waiter, waiter, waiters, in_waiters)
        if (waiter->process->activity == ACTIVITY_SLEEPING)
            scheduler_wake(waiter->process);
}

void waiters_wake(struct list *waiters)
{
    wake(waiters);
    wake(&pollers);
}
