/* Picks the process to kill when the kernel's own memory runs out. */
#include "kernel/process/out_of_memory.h"

#include "kernel/base/clock.h"
#include "kernel/schedule/alarm.h"
#include "kernel/schedule/process.h"
#include "kernel/schedule/signal.h"
#include "lib/linux.h"
#include "mm/base/heap.h"

/*
 * Returns the process with the most page tables. Pid 1 and dying processes are passed over. If no
 * other has more than the current process, it returns the current process.
 */
static struct process *greediest(void)
{
    struct process *found = current;
    uint32_t most = directory_count_tables(current->d_space->directory);

    list_for_each (struct process, process, &processes, in_processes) {
        if (process->d_space && !process->fatal_signal && process->pid != SHELL_PID &&
            directory_count_tables(process->d_space->directory) > most) {
            found = process;
            most = directory_count_tables(process->d_space->directory);
        }
    }
    return found;
}

bool out_of_memory_kill(void)
{
    /* The wait has a limit, because the other process may need something that this one holds. */
    enum { NAP_MS = 10, MOST_NAPS = 1000 };
    struct process *chosen = greediest();
    uint32_t in_use = heap_bytes_in_use;

    if (chosen == current || current->fatal_signal)
        return false;
    process_log(chosen, "killed: the kernel has no memory left, and this has the most page tables");
    process_kill(chosen, SIGKILL);
    /* A signal must not cut the naps short, or the chosen process would get no time to exit. */
    signal_set_t mask = current->signals.blocked;

    signal_set_mask(~(signal_set_t)0);
    for (uint32_t naps = 0; naps < MOST_NAPS && heap_bytes_in_use >= in_use; naps++)
        alarm_sleep_until(clock_now() + milliseconds(NAP_MS));
    signal_set_mask(mask);
    return true;
}
