/* Picks the process to kill when the kernel's own memory runs out. */
#include "kernel/process/out_of_memory.h"

#include "kernel/base/clock.h"
#include "kernel/schedule/alarm.h"
#include "kernel/schedule/process.h"
#include "kernel/schedule/signal.h"
#include "lib/linux.h"
#include "mm/base/heap.h"

/* Of those that are not dying already, the one with the most page tables. Ties go to us. */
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
    enum { NAP_MS = 10, MOST_NAPS = 1000 }; /* it may be waiting for something that we hold */
    struct process *victim = greediest();
    uint32_t in_use = heap_bytes_in_use;

    if (victim == current || current->fatal_signal)
        return false;
    process_log(victim, "killed: the kernel has no memory left, and this has the most page tables");
    process_kill(victim, SIGKILL);
    for (uint32_t naps = 0; naps < MOST_NAPS && heap_bytes_in_use >= in_use; naps++)
        alarm_sleep_until(clock_now() + milliseconds(NAP_MS));
    return true;
}
