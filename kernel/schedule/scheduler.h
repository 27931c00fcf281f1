/*
 * The scheduler gives the CPU to the runnable processes in turn, for one time slice each. It can
 * take the CPU from a program, but never from the kernel: kernel code runs until it sleeps, so it
 * needs no locks between two sleeps. "May sleep" in a contract means that other processes may run
 * before the function returns, and may change whatever the caller saw before.
 *
 * A process that is not running is on one queue, through its member in_queue. That is the run
 * queue, or the queue of whatever it waits for. mm/ waits for paging with sleep_on and wake_first,
 * which mm/base/services.h declares.
 */
#pragma once

#include "kernel/schedule/process.h"

/* The time for which no process has had the CPU. */
extern cycles_t idle_time;

/* The functions of this group give up the CPU, so they all may sleep. */

/* Puts the current process on QUEUE with the given ACTIVITY, and returns when it next runs. */
void scheduler_block(struct list *queue, enum process_activity activity);
/* Puts the current process at the back of the run queue, and returns when its turn comes. */
void scheduler_yield(void);
/* Lets interrupts in, and yields if the time slice is over. A long call does this between steps. */
void scheduler_give_way(void);
/*
 * Sleeps on QUEUE for something that may take long: a child, an alarm or the console. Returns false
 * if the process has been killed, before or during the sleep, or if the sleep was cut short. A
 * signal whose handler is due cuts it short, or keeps it from starting.
 */
bool scheduler_sleep(struct list *queue);
/*
 * Gives the CPU to the first process in the run queue, or else to the idle loop. The caller must be
 * the idle loop, or be on a queue already.
 */
void scheduler_switch(void);
/* Gives up the CPU for the last time. The current process must have ended. */
noreturn void scheduler_leave_for_good(void);

/* None of the functions below sleeps. */

/* Says whether any process is in the run queue. */
bool scheduler_has_runnable(void);
/* Moves PROCESS from the queue that it waits on to the back of the run queue. */
void scheduler_wake(struct process *process);
/* If PROCESS is in scheduler_sleep, wakes it and makes that call return false. */
void scheduler_cut_sleep_short(struct process *process);
/* Tells mm/ whether PROCESS is now awake, asleep or suspended, which affects its claim. */
void scheduler_update_standing(struct process *process);

/* Brings the CPU time of the current process, or else idle_time, up to date. */
void scheduler_book_time(void);
/* Returns the CPU time that the current process has had, up to this moment. */
cycles_t scheduler_cpu_time(void);
/* Books the current process's CPU time up to NOW, and advances its virtual time to match. */
void scheduler_charge_time(cycles_t now);
/* Keeps what the current process has had beyond the CPU time SINCE out of its virtual time. */
void scheduler_waive_time(cycles_t since);
/* Leaves the time since the last booking out of every process's CPU time. */
void scheduler_discard_time(void);
/* If the time slice is over at NOW, makes the current process yield as it leaves the kernel. */
void scheduler_check_time_slice(cycles_t now);
