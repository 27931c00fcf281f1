/* Keeps the interval timers, and sends their signals. */
#include "kernel/schedule/interval_timer.h"

#include "kernel/base/clock.h"
#include "kernel/schedule/scheduler.h"
#include "kernel/schedule/signal.h"

/* The processes whose real timers are running. The one that is due first is in front. */
static LIST(timed);

static cycles_t time_counted_by(enum timer_kind kind)
{
    if (kind == TIMER_REAL)
        return clock_now();
    return kind == TIMER_USER ? current->user_time : scheduler_cpu_time();
}

static void start(enum timer_kind kind, cycles_t due)
{
    struct list *later = &timed;

    current->timers[kind].is_running = true;
    current->timers[kind].due = due;
    if (kind != TIMER_REAL)
        return;
    while (later->previous != &timed &&
           list_last(later, struct process, in_timed)->timers[kind].due > due)
        later = later->previous;
    list_append(later, &current->in_timed);
}

static void stop(struct process *process, enum timer_kind kind)
{
    if (kind == TIMER_REAL && process->timers[kind].is_running)
        list_remove(&process->in_timed);
    process->timers[kind].is_running = false;
}

/* Starts a timer that has rung on its next interval. Intervals that are over already are lost. */
static void repeat(enum timer_kind kind)
{
    const struct interval_timer *timer = &current->timers[kind];

    if (!timer->is_running && timer->interval) {
        cycles_t now = time_counted_by(kind);

        start(kind, now + timer->interval - (now - timer->due) % timer->interval);
    }
}

struct timer_setting interval_timer_get(enum timer_kind kind)
{
    const struct interval_timer *timer = &current->timers[kind];
    cycles_t now = time_counted_by(kind);

    /* A timer that is due but has not rung yet must not seem to be off. */
    return (struct timer_setting){timer->interval,
                                  timer->is_running ? MAX(timer->due, now + 1) - now : 0};
}

void interval_timer_set(enum timer_kind kind, struct timer_setting setting)
{
    stop(current, kind);
    current->timers[kind].interval = setting.left ? setting.interval : 0;
    if (setting.left)
        start(kind, time_counted_by(kind) + setting.left);
}

void interval_timer_note_taken(int signal)
{
    if (signal == SIGALRM)
        repeat(TIMER_REAL);
}

cycles_t interval_timers_next(void)
{
    if (list_is_empty(&timed))
        return END_OF_TIME;
    return list_first(&timed, struct process, in_timed)->timers[TIMER_REAL].due;
}

static void ring_own(enum timer_kind kind, int signal)
{
    if (current->timers[kind].is_running && current->timers[kind].due <= time_counted_by(kind)) {
        stop(current, kind);
        repeat(kind);
        signal_send(current, signal);
    }
}

void interval_timers_ring(cycles_t now)
{
    while (interval_timers_next() <= now) {
        struct process *process = list_first(&timed, struct process, in_timed);

        stop(process, TIMER_REAL);
        signal_send(process, SIGALRM);
    }
    ring_own(TIMER_USER, SIGVTALRM);
    ring_own(TIMER_CPU, SIGPROF);
}
