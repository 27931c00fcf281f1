/* Decides who is suspended, and who is resumed. */
#include "kernel/load_control.h"

#include "kernel/clock.h"
#include "kernel/options.h"
#include "kernel/scheduler.h"
#include "mm/allocation.h"
#include "mm/disk.h"
#include "mm/evict.h"
#include "mm/read_ahead.h"
#include "mm/working_set.h"

enum {
    /* A turn lasts this many times as long as reading all of memory, so that changing is cheap. */
    TURN_IN_READS = 10,
    SHORTEST_TURN_MS = 500,

    /* Sizes, as one part in so many of memory. */
    LARGE_PART = 4,
    SLIGHT_PART = 8,
    MARGIN_PART = 16,
};

static LIST(waiters); /* suspended processes that want to run, longest waiting first */
static cycles_t turn_ends_at;
static uint32_t favoured_pid; /* whose turn it is: it cannot be suspended */

/* One younger than tau has yet to show its working set, so its size stands in. */
static uint32_t need(const struct process *process)
{
    const struct space *data = process->data;

    return space_now(data) <= settings.replacement.tau ? regions_size(data) : data->working_set;
}

/*
 * Who needs more than this many frames takes turns with others that do. Beside one that can never
 * fit, turns gain nothing, and it is enough to fit in the equal share that replacement gives.
 */
static uint32_t largest_small_need(void)
{
    uint32_t competitors = 0;
    bool each_fits_alone = true;

    list_for_each (struct process, process, &processes, in_processes) {
        if (process->data && process->activity != ACTIVITY_SLEEPING) {
            competitors++;
            each_fits_alone &= need(process) <= frames.total;
        }
    }
    return frames.total / MAX(competitors, each_fits_alone ? (uint32_t)LARGE_PART : 2U);
}

static bool is_large(const struct process *process, uint32_t small)
{
    if (!process->data || process->suspended || process->pid == SHELL_PID)
        return false;
    return (process->activity == ACTIVITY_SLEEPING ? process->data->resident : need(process)) >
           small;
}

/* Sleepers first. Then those of some size, so that a short command gets through; newest first. */
static bool goes_before(const struct process *one, const struct process *other)
{
    bool asleep = one->activity == ACTIVITY_SLEEPING;
    uint32_t size = MIN(need(one), frames.total / SLIGHT_PART),
             other_size = MIN(need(other), frames.total / SLIGHT_PART);

    if (asleep != (other->activity == ACTIVITY_SLEEPING))
        return asleep;
    return size != other_size ? size > other_size : one->admitted_at > other->admitted_at;
}

/* NULL unless there are two large processes: one alone must run, however badly. */
static struct process *choose_whom_to_suspend(void)
{
    struct process *chosen = NULL;
    uint32_t small = largest_small_need(), large = 0;

    list_for_each (struct process, process, &processes, in_processes) {
        if (!is_large(process, small))
            continue;
        large++;
        bool favoured = process->pid == favoured_pid && process->activity != ACTIVITY_SLEEPING;

        if (!favoured && (!chosen || goes_before(process, chosen)))
            chosen = process;
    }
    return large >= 2 ? chosen : NULL;
}

static void swap_out(struct space *data)
{
    evict_trim(data, TRIM_SUSPENDED);
    if (data->text->awake_users == 0)
        evict_trim(data->text, TRIM_SUSPENDED);
}

static void start_a_turn(void)
{
    cycles_t length = TURN_IN_READS * disk_request_time(frames.total);

    turn_ends_at = clock_now() + MAX(length, milliseconds(SHORTEST_TURN_MS));
}

static void suspend(struct process *process, uint32_t demand)
{
    event_for(&process->counts, EVENT_SUSPEND, process->pid, process->data->working_set, demand);
    process->suspended = process->must_stop = true;
    scheduler_update_awake(process);
    swap_out(process->data);
}

static void resume(struct process *process)
{
    event(EVENT_RESUME, process->pid, 0, 0);
    process->suspended = false;
    process->admitted_at = clock_now();
    scheduler_wake(process);
    start_a_turn();
}

static void suspend_until_the_rest_fit(void)
{
    for (uint32_t demand; (demand = working_sets_total()) > frames.total;) {
        struct process *process = choose_whom_to_suspend();

        if (!process)
            break;
        suspend(process, demand);
    }
}

/* Leaves a margin, so that a working set that wavers does not send it straight out again. */
static bool has_room_for(const struct process *waiter)
{
    uint32_t small = largest_small_need(), demand = need(waiter) + frames.total / MARGIN_PART;
    bool large_one_runs = false;

    list_for_each (struct process, process, &processes, in_processes) {
        if (process->data && process->data->awake_users) {
            demand +=
                need(process) + process->data->text->working_set / process->data->text->awake_users;
            large_one_runs |= is_large(process, small);
        }
    }
    return demand <= frames.total || !large_one_runs;
}

static struct process *first_waiter(void)
{
    return list_first(&waiters, struct process, in_queue);
}

void load_control_run(void)
{
    static uint32_t replacements_seen;
    /* Working sets that overlap, after fork, may add up to more than memory and still fit. */
    bool is_short = replacements != replacements_seen;

    replacements_seen = replacements;
    if (!options.load_control)
        return;
    if (load_control_has_waiters() && clock_now() >= turn_ends_at) {
        favoured_pid = first_waiter()->pid;
        resume(first_waiter());
        is_short = true;
    }
    while (load_control_has_waiters() && has_room_for(first_waiter())) {
        resume(first_waiter());
        is_short = true;
    }
    if (is_short)
        suspend_until_the_rest_fit();
}

void load_control_after_fault(void)
{
    static uint32_t seen;

    if (seen != neighbours_replaced)
        load_control_run();
    seen = neighbours_replaced;
}

void load_control_stop(void)
{
    progress_stop_pinning(current->data);
    swap_out(current->data); /* what it has brought in since, in the kernel */
    if (!load_control_has_waiters())
        start_a_turn();
    scheduler_block(&waiters, ACTIVITY_SUSPENDED);
    if (options.prepage && !current->fatal_signal && !current->suspended) {
        read_ahead_working_set(current->data->text);
        read_ahead_working_set(current->data);
    }
}

bool load_control_has_waiters(void)
{
    return !list_is_empty(&waiters);
}
