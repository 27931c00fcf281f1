/* Does the work that falls due with time, from the timer's interrupt or from the idle loop. */
#include "kernel/timer.h"

#include "arch/pc.h"
#include "kernel/base/clock.h"
#include "kernel/base/host.h"
#include "kernel/base/options.h"
#include "kernel/diagnose/stuck.h"
#include "kernel/diagnose/watchdog.h"
#include "kernel/process/info.h"
#include "kernel/process/lifecycle.h"
#include "kernel/process/load_control.h"
#include "kernel/schedule/alarm.h"
#include "kernel/schedule/scheduler.h"
#include "kernel/schedule/signal.h"
#include "lib/linux.h"
#include "lib/panic.h"
#include "mm/control/pageout.h"
#include "mm/store/disk.h"
#include "mm/store/frame_io.h"
#include "mm/tick.h"

/* The page-out daemon and load control run next at this time. */
static cycles_t next_period;
static bool has_deadlocked;

/* Returns when something will next happen that could make a process runnable, or END_OF_TIME. */
static cycles_t next_due_time(void)
{
    cycles_t due = MIN(disk_next_due(), alarm_next());

    return load_control_has_waiters() ? MIN(due, next_period) : due;
}

/* Finishes disk requests and wakes sleepers, and runs the periodic work if its time has come. */
static void do_what_is_due(cycles_t now)
{
    info_report_time(now);
    frames_finish_transfers(now);
    alarm_ring(now);
    if (now >= next_period) {
        next_period = now + milliseconds(PAGEOUT_PERIOD_MS);
        tick_age_sleepers(now);
        pageout_run();
        load_control_run();
    }
}

void timer_interrupt(void)
{
    cycles_t now = clock_now();

    watchdog_feed();
    if (current->pid == IDLE_PID)
        return; /* The idle loop does what is due by itself. */
    scheduler_charge_time(now);
    do_what_is_due(now);
    scheduler_check_time_slice(now);
    /*
     * The process is not charged for the work above. That work may include a tick (mm/tick.h),
     * which looks at every page of a space. If it counted as virtual time, a slow tick could make
     * the next tick due at once, and the program would hardly run.
     */
    scheduler_discard_time();
}

/* The timer is off during the wait, so that an idle prompt costs the host nothing. */
static void wait_for_a_key(void)
{
    timer_stop();
    while (!scheduler_has_runnable())
        cpu_wait_for_interrupt();
    timer_start();
}

/* In a batch run no key can come, so if nothing is due, the sleepers would sleep for ever. */
static void end_deadlock(void)
{
    list_for_each (struct process, process, &processes, in_processes)
        if (process->activity != ACTIVITY_SLEEPING && process->activity != ACTIVITY_ENDED)
            stuck_for_ever(); /* No program can bring this about. */
    log_line("deadlock: every process is asleep, and nothing can ever wake one");
    list_for_each (struct process, process, &processes, in_processes) {
        if (process->activity != ACTIVITY_SLEEPING)
            continue;
        if (!process->is_the_shell)
            process_log(process,
                        list_is_empty(&process->waiting_for_child)
                            ? "killed while it waited for a pipe, a lock, a semaphore or a signal"
                            : "killed while it waited for a child");
        process_kill(process, SIGKILL);
    }
    has_deadlocked = true;
}

/*
 * Lets time pass while no process can run. At a terminal the wait is real. A batch run moves the
 * clock forward instead, so that an hour of thrashing does not take an hour.
 */
static void wait_for_work(void)
{
    cycles_t due = next_due_time();

    if (options.terminal) {
        event_flush();
        if (due == END_OF_TIME)
            wait_for_a_key();
        else
            cpu_wait_for_interrupt();
    } else if (due == END_OF_TIME) {
        end_deadlock();
    } else {
        clock_skip_to(due);
    }
}

int run_idle_loop(void)
{
    ASSERT(current->pid == IDLE_PID);
    while (living_processes > 0 || disk_next_due() != END_OF_TIME) {
        if (scheduler_has_runnable()) {
            scheduler_switch();
        } else {
            wait_for_work();
            do_what_is_due(clock_now());
        }
    }
    scheduler_book_time();
    process_bury_orphans();
    return has_deadlocked ? EXIT_DEADLOCK : shell_status(shell_wait_status);
}
