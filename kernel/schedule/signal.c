/* Marks a process to die, and wakes it so that it can exit. */
#include "kernel/schedule/signal.h"

#include "kernel/schedule/scheduler.h"
#include "lib/panic.h"

void process_kill(struct process *process, int signal)
{
    ASSERT(signal > 0);
    if (!process->fatal_signal)
        process->fatal_signal = signal;
    process->must_stop = true;
    /*
     * A process that waits for paging is not woken. That wait is short, and the process must hand
     * on the frames and locks that it holds.
     */
    if (process->activity == ACTIVITY_SLEEPING || process->activity == ACTIVITY_SUSPENDED)
        scheduler_wake(process);
}

void signal_send(struct process *process, int signal)
{
    process_kill(process, signal);
}
