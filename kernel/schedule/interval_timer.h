/*
 * The timers of alarm and setitimer, which send a process a signal after a set time. A process has
 * one of each kind. They last through exec, and a child does not inherit them. Nothing here sleeps.
 */
#pragma once

#include "kernel/schedule/process.h"

/* A timer as a program sees it. Both times are in cycles, and a timer that is off has 0 left. */
struct timer_setting {
    cycles_t interval, left;
};

/* Returns the setting of the current process's timer of that KIND. */
struct timer_setting interval_timer_get(enum timer_kind kind);
/* Starts or stops the current process's timer of that KIND. */
void interval_timer_set(enum timer_kind kind, struct timer_setting setting);
/*
 * Notes that the current process has taken SIGNAL. Only then does a real timer start its next
 * interval, as on Linux. So a timer whose signal is blocked or ignored makes no work.
 */
void interval_timer_note_taken(int signal);

/* Returns when the next real timer of any process is due, or END_OF_TIME if none runs. */
cycles_t interval_timers_next(void);
/* Rings the real timers that are due by NOW, and the current process's other timers if they are. */
void interval_timers_ring(cycles_t now);
