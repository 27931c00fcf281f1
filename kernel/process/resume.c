/* Stops a process that must not return to user mode yet, or sends it into a signal handler. */
#include "kernel/process/resume.h"

#include "kernel/process/handler.h"
#include "kernel/process/lifecycle.h"
#include "kernel/process/load_control.h"
#include "kernel/schedule/scheduler.h"

uint32_t left_kernel_at;

static void stop(void)
{
    current->must_stop = false;
    if (current->fatal_signal)
        process_exit(current->fatal_signal);
    if (current->suspended)
        load_control_stop();
    else
        scheduler_yield();
}

/* This is a loop because both steps may sleep, and a new reason for either can arise meanwhile. */
void prepare_for_user_mode(void)
{
    while (RARELY(current->must_stop || current->signals.handler_is_due)) {
        if (current->must_stop)
            stop();
        else
            handler_start();
    }
    left_kernel_at = cpu_cycles();
}
