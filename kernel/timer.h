/*
 * All that falls due at a set time: the disk finishes, a sleeper wakes, a time slice ends, the
 * page-out daemon and load control run. While a process has the CPU, the timer's interrupt sees to
 * these. While none can run, the idle loop does.
 */
#pragma once

/* Handles the timer's interrupt, which comes once in each millisecond. Does not sleep. */
void timer_interrupt(void);
/*
 * Runs the idle loop, which gives the CPU to processes and waits when none can run. Returns the
 * run's exit status when all processes have ended and the disk has finished. Only kernel_main calls
 * this.
 */
int run_idle_loop(void);
