/* Decides who is suspended, and who is resumed. docs/allocation.md states the rules. */
#include "kernel/process/load_control.h"

#include "kernel/base/clock.h"
#include "kernel/base/options.h"
#include "kernel/schedule/scheduler.h"
#include "lib/panic.h"
#include "mm/control/pageout.h"
#include "mm/control/read_ahead.h"
#include "mm/paging/pin.h"
#include "mm/paging/trim.h"
#include "mm/paging/working_set.h"
#include "mm/store/disk.h"
#include "mm/tick.h"

enum {
    /* A turn lasts this many times as long as reading all of memory, so that changing is cheap. */
    TURN_IN_READS = 10,
    SHORTEST_TURN_MS = 500,
    /* A short command may cut in when one part in so many of a turn is over. */
    SAFE_PART_OF_TURN = 3,
    /* A small process claims at most one part in so many of memory. */
    SMALL_PART_OF_MEMORY = 4,
};

/* The suspended processes that want to run. The one that has waited longest is first. */
static LIST(waiters);

static struct {
    uint32_t number;     /* Turns are counted from 1. */
    uint32_t holder_pid; /* Until the turn ends, this process cannot be suspended. It may be 0. */
    cycles_t ends_at;
    cycles_t safe_until; /* No short command may cut in before this time. */
} turn;

/* What has been seen of the first waiter. */
static struct {
    uint32_t pid;
    uint32_t frames_needed;
    cycles_t count_again_at;
    cycles_t unused_time; /* For this long, there has been unused memory that it could have had. */
} first;

static struct process *process_of(const struct space *d_space)
{
    return CONTAINER_OF(d_space->account, struct process, counts);
}

static void start_a_turn(uint32_t pid)
{
    cycles_t length =
        MAX(TURN_IN_READS * disk_request_time(frames.total), milliseconds(SHORTEST_TURN_MS));

    turn.number++;
    turn.holder_pid = pid;
    turn.ends_at = clock_now() + length;
    turn.safe_until = clock_now() + length / SAFE_PART_OF_TURN;
}

static bool may_be_suspended(const struct process *process)
{
    bool is_only_one_awake = process->d_space->awake_users && awake_processes == 1;
    bool holds_the_turn = process->pid == turn.holder_pid && clock_now() < turn.ends_at;

    return process->pid != SHELL_PID && !is_only_one_awake && !holds_the_turn;
}

static bool is_small(const struct space *d_space)
{
    return claim_when_admitted(d_space) <= frames.total / SMALL_PART_OF_MEMORY;
}

/*
 * A process that can never fit must thrash in any case. So no job that fits is suspended while such
 * a process holds more frames than the job claims. A process that is still growing may turn out to
 * be such a one, so no small job is suspended for it either. It gives up its own pages instead.
 */
static bool would_go_in_vain(const struct space *job)
{
    if (claim_is_cut(job))
        return false;
    list_for_each (struct space, other, &claimants, in_claimants) {
        if (space_is_text(other))
            continue;
        if (claim_is_cut(other) && frames_held_by(other) > claim_of(job))
            return true;
        if (claim_is_outgrowing(other) && is_small(job))
            return true;
    }
    return false;
}

/* Returns the largest claimant that may be suspended, or NULL. Among equals it is the newest. */
static struct process *choose_whom_to_suspend(void)
{
    struct process *chosen = NULL;
    uint32_t largest_claim = 1;

    list_for_each (struct space, space, &claimants, in_claimants) {
        if (space_is_text(space))
            continue;
        struct process *process = process_of(space);
        uint32_t claim = claim_of(space);
        bool wins_a_tie = claim == largest_claim && (!chosen || process->pid > chosen->pid);

        if ((claim > largest_claim || wins_a_tie) && may_be_suspended(process)) {
            chosen = process;
            largest_claim = claim;
        }
    }
    return chosen && !would_go_in_vain(chosen->d_space) ? chosen : NULL;
}

/*
 * Moving whole processes out and in is not the work of the current one. If that time counted as its
 * virtual time, its pages would leave its working set before it had had a chance to use them.
 */
static void swap_out(struct space *d_space)
{
    cycles_t before = scheduler_cpu_time();

    evict_trim(d_space, TRIM_SUSPENDED);
    if (d_space->i_space->admitted_users == 0)
        evict_trim(d_space->i_space, TRIM_SUSPENDED);
    scheduler_waive_time(before);
}

static void swap_in(struct space *d_space)
{
    cycles_t before = scheduler_cpu_time();

    read_ahead_working_set(d_space);
    scheduler_waive_time(before);
}

/*
 * The R bits of shared code do not say who ran it, so its working set may hold pages that only a
 * suspended process uses. When the users change, a page stays claimed only if it is soon run again.
 */
static void doubt_shared_code(struct space *i_space)
{
    if (i_space->users > 1 && i_space->admitted_users > 0)
        tick_restart_window(i_space);
}

static void suspend(struct process *process)
{
    struct load_decision *decision = &process->load_decision;

    ASSERT(!process->suspended);
    *decision = (struct load_decision){LOAD_LARGEST, claim_of(process->d_space), claims_total()};
    event_for(&process->counts, EVENT_SUSPEND, process->pid, decision->claim, decision->all_claims);
    process->suspended = process->must_stop = true;
    scheduler_update_standing(process);
    swap_out(process->d_space);
    doubt_shared_code(process->d_space->i_space);
}

bool load_control_make_room(void)
{
    if (!options.load_control || claims_total() <= frames.total)
        return false;
    struct process *process = choose_whom_to_suspend();

    if (process)
        suspend(process);
    return process != NULL;
}

/* If others must make way for it, they are suspended when it asks for its frames. */
static void resume(struct process *process, enum load_reason reason)
{
    ASSERT(process->activity == ACTIVITY_SUSPENDED);
    process->load_decision =
        (struct load_decision){reason, claim_when_admitted(process->d_space), claims_total()};
    event(EVENT_RESUME, process->pid, reason, process->load_decision.claim);
    /* One that thrashes has hardly any virtual time, so it would keep old code claimed for ever. */
    if (!claim_is_cut(process->d_space))
        working_set_renew_code(process->d_space);
    doubt_shared_code(process->d_space->i_space);
    process->suspended = false;
    scheduler_wake(process);
    first.pid = 0;
}

/* Counting walks the waiter's page tables, so it is done only once in the time of loading them. */
static bool first_waiter_fits(struct process *waiter, bool must_be_exact)
{
    if (must_be_exact || clock_now() >= first.count_again_at) {
        uint32_t pages = waiter->d_space->working_set + 1;

        first.frames_needed = working_set_frames_to_resume(waiter->d_space);
        first.count_again_at = clock_now() + MAX(disk_request_time(pages), milliseconds(pages) / 8);
    }
    /* An unclaimed mapping of a frame that others use makes the total too small, until it goes. */
    if (must_be_exact && claims_total() + first.frames_needed <= frames.total)
        pageout_take_unclaimed(first.frames_needed);
    return claims_total() + first.frames_needed <= frames.total;
}

static bool holder_has_a_claim(void)
{
    list_for_each (struct space, space, &claimants, in_claimants)
        if (!space_is_text(space) && process_of(space)->pid == turn.holder_pid)
            return true;
    return false;
}

/*
 * The first waiter returns when the turn ends. It returns sooner if memory has lain unused for as
 * long as loading it would take: that is, while it would have fitted, or while all others slept.
 */
static void consider(struct process *waiter)
{
    cycles_t period = milliseconds(PAGEOUT_PERIOD_MS);

    if (first.pid != waiter->pid) {
        first.pid = waiter->pid;
        first.count_again_at = first.unused_time = 0;
    }
    bool all_sleep = awake_processes == 0, fits = first_waiter_fits(waiter, false);
    bool turn_is_over = clock_now() >= turn.ends_at;

    if (fits || all_sleep)
        first.unused_time += period;
    else
        first.unused_time -= MIN(first.unused_time, period);
    if (!turn_is_over && !(fits && all_sleep) &&
        first.unused_time < MAX(disk_request_time(first.frames_needed + 1), period))
        return;

    fits = first_waiter_fits(waiter, true);
    if (!fits && !turn_is_over && !all_sleep) {
        first.unused_time = 0;
        return;
    }
    /* A waiter that fits does not end the turn of a holder that only naps. */
    if (!fits || turn_is_over || (all_sleep && !holder_has_a_claim()))
        start_a_turn(waiter->pid);
    else
        waiter->early_in_turn = turn.number;
    resume(waiter, fits ? LOAD_FITS : turn_is_over ? LOAD_TURN : LOAD_ALL_SLEEP);
}

/* A small process that is younger than tau takes over what is left of the turn. */
static void let_a_short_command_through(void)
{
    list_for_each (struct process, waiter, &waiters, in_queue) {
        if (space_now(waiter->d_space) <= settings.replacement.tau && is_small(waiter->d_space)) {
            turn.holder_pid = waiter->pid;
            turn.safe_until = turn.ends_at;
            resume(waiter, LOAD_SHORT);
            return;
        }
    }
}

void load_control_run(void)
{
    if (load_control_has_waiters())
        consider(list_first(&waiters, struct process, in_queue));
    if (clock_now() >= turn.safe_until)
        let_a_short_command_through();
}

void load_control_stop(void)
{
    ASSERT(current->suspended);
    pin_stop(current->d_space);
    swap_out(current->d_space); /* It may have brought in pages since, while in the kernel. */
    if (!load_control_has_waiters() && clock_now() >= turn.ends_at)
        start_a_turn(0);
    /* One that came back early, and has not lasted to the end of that turn, is first again. */
    scheduler_block(current->early_in_turn == turn.number ? waiters.next : &waiters,
                    ACTIVITY_SUSPENDED);
    if (options.prepage && !current->fatal_signal && !current->suspended)
        swap_in(current->d_space);
}

bool load_control_has_waiters(void)
{
    return !list_is_empty(&waiters);
}
