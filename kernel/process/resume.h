/*
 * The way back to user mode. The kernel never stops a process in the middle of its own work. It
 * sets the process's must_stop flag, and the process acts on that here, when it holds nothing.
 */
#pragma once

#include "arch/x86.h"
#include "kernel/schedule/process.h"

/*
 * The low word of the cycle counter when a program last got the CPU back. One word is enough,
 * because the timer interrupts long before it can wrap around.
 */
extern uint32_t left_kernel_at;

/*
 * This is the last thing that the kernel does before the current program runs on. If the process
 * has been killed, it exits here. If it has been suspended or its time slice is over, it sleeps.
 * If a signal's handler is due, the program goes on in that handler.
 */
void prepare_for_user_mode(void);

/*
 * Adds the time since prepare_for_user_mode to the current process's user time, and returns it in
 * cycles. A trap from user mode calls this first. Does not sleep.
 */
static inline uint32_t book_user_time(void)
{
    uint32_t time = (uint32_t)cpu_cycles() - left_kernel_at;

    current->user_time += time;
    total_user_time += time;
    return time;
}
