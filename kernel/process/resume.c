/* Stops a process that must not return to user mode yet, and notes when it does return. */
#include "kernel/process/resume.h"

#include "kernel/process/lifecycle.h"
#include "kernel/process/load_control.h"
#include "kernel/schedule/scheduler.h"

uint32_t left_kernel_at;

/* This is a loop because a new reason to stop can arise while the process is off the CPU. */
static void stop(void)
{
    while (current->must_stop) {
        current->must_stop = false;
        if (current->fatal_signal)
            process_exit(current->fatal_signal);
        if (current->suspended)
            load_control_stop();
        else
            scheduler_yield();
    }
}

void prepare_for_user_mode(void)
{
    if (current->must_stop)
        stop();
    left_kernel_at = cpu_cycles();
}
