/*
 * The scheduler: round robin, pre-empting programs but never the kernel. Waits for paging are
 * sleep_on and wake_first in mm/base/services.h; the longer ones are here.
 */
#pragma once

#include "kernel/schedule/process.h"

extern cycles_t idle_time;

/* Runs the processes, and idles between them, until all have ended and the disk is still. */
void scheduler_run(void);

/* Goes to the back of the run queue. */
void scheduler_yield(void);
/* For a long system call, between its steps: lets the timer in, and yields if that is due. */
void scheduler_give_way(void);
/* Sleeps on QUEUE, for a child, a timer or the console. False if it was killed or interrupted. */
bool scheduler_sleep(struct list *queue);
/* Takes the current process off the CPU and puts it on QUEUE, as ACTIVITY. */
void scheduler_block(struct list *queue, enum process_activity activity);
noreturn void scheduler_leave_for_good(void);

/* Takes it off whichever queue it waits on. */
void scheduler_wake(struct process *process);
/* Ends its scheduler_sleep, if it is in one, with false. */
void scheduler_interrupt(struct process *process);
/* Tells mm/ whether the process is now awake, asleep or suspended. */
void scheduler_update_standing(struct process *process);

/* The current process's CPU time, to this moment. */
cycles_t scheduler_cpu_time(void);

/* The timer's interrupt. */
void scheduler_tick(void);
