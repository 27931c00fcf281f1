/* The parts of a process that signal.c and interval_timer.c keep. */
#pragma once

#include "lib/abi/signals.h"
#include "lib/list.h"
#include "mm/base/services.h"

/* The arrays are indexed by the number of a signal. */
struct signals {
    bool handler_is_due;  /* A signal is pending and not blocked, so its handler must start. */
    signal_set_t pending; /* These have been sent, and nothing has been done about them yet. */
    signal_set_t blocked; /* These stay pending. This set is also called the mask. */
    signal_set_t awaited; /* The process sleeps in sigtimedwait until one of these comes. */

    /* sigsuspend changes the mask only until a handler has run. The old mask waits here. */
    bool has_saved_mask;
    signal_set_t saved_mask;

    struct signal_stack stack; /* Its size is 0 if there is no alternate stack. */
    struct signal_action actions[SIGNAL_LAST + 1];
    struct signal_cause causes[SIGNAL_LAST + 1];
};

/* A timer counts the time on the clock, or the process's user time, or all its CPU time. */
enum timer_kind { TIMER_REAL, TIMER_USER, TIMER_CPU, TIMER_KINDS };

struct interval_timer {
    bool is_running;
    cycles_t due;      /* It rings when the time that it counts reaches this. */
    cycles_t interval; /* It then rings again after this long, unless this is 0. */
};
