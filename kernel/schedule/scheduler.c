/* Keeps the run queue, puts processes to sleep and wakes them, and switches between them. */
#include "kernel/schedule/scheduler.h"

#include "arch/pc.h"
#include "kernel/base/clock.h"
#include "lib/panic.h"
#include "mm/paging/pin.h"
#include "mm/tables/claim.h"
#include "mm/tick.h"

enum { TIME_SLICE_MS = 10 };

/* The idle loop runs on the boot stack. This stands in for it wherever a process is needed. */
static struct process idle;
struct process *current = &idle;
cycles_t idle_time;

static LIST(run_queue);
/* The CPU holds the floating-point and segment registers of this process, unless it is NULL. */
static struct process *registers_owner;
/* CPU time has been booked up to this moment. */
static cycles_t running_since;
static cycles_t slice_started_at;

/* Adds the time from running_since to NOW to the account of whoever has the CPU. */
static inline void book_time(cycles_t now)
{
    cycles_t time = now - running_since;

    running_since = now;
    if (current == &idle) {
        idle_time += time;
    } else {
        current->cpu_time += time;
        current->unbilled_time += time;
    }
}

void scheduler_book_time(void)
{
    book_time(clock_now());
}

cycles_t scheduler_cpu_time(void)
{
    scheduler_book_time();
    return current->cpu_time;
}

void scheduler_waive_time(cycles_t since)
{
    cycles_t waived = scheduler_cpu_time() - since;

    current->unbilled_time -= MIN(waived, (cycles_t)current->unbilled_time);
}

/*
 * Loads the registers and the page directory that NEXT needs in user mode. The idle loop needs none
 * of them. So if a process waits for the disk and nobody else runs, all of this stays in place, and
 * so does the TLB.
 */
static void load_user_state(struct process *next)
{
    if (registers_owner) {
        fpu_save(&registers_owner->fpu);
        segments_save(&registers_owner->segments);
    }
    registers_owner = next;
    fpu_restore(&next->fpu);
    segments_restore(&next->segments);
    segments_set_kernel_stack(next->stack_top);
    directory_activate(next->d_space ? next->d_space->directory : kernel_directory);
}

bool scheduler_has_runnable(void)
{
    return !list_is_empty(&run_queue);
}

void scheduler_switch(void)
{
    struct process *previous = current, *next = &idle;
    cycles_t now = clock_now();

    if (scheduler_has_runnable()) {
        next = list_first(&run_queue, struct process, in_queue);
        list_remove(&next->in_queue);
    }
    book_time(now);
    slice_started_at = now;
    if (next == previous)
        return;
    event(EVENT_SWITCH, next->pid, now, now >> 32);
    current = next;
    event_account = &next->counts;
    if (next != &idle && next != registers_owner)
        load_user_state(next);
    context_switch(&previous->context, next->context);
}

void scheduler_update_standing(struct process *process)
{
    enum standing standing =
        process->activity == ACTIVITY_SLEEPING ? STANDING_ASLEEP : STANDING_AWAKE;

    if (process->d_space)
        claim_set_standing(process->d_space, process->suspended ? STANDING_SUSPENDED : standing);
}

void scheduler_block(struct list *queue, enum process_activity activity)
{
    ASSERT(current != &idle);
    current->activity = activity;
    list_append(queue, &current->in_queue);
    /* A process keeps its pinned pages only while it waits for paging. */
    if (activity != ACTIVITY_PAGING && current->d_space)
        pin_stop(current->d_space);
    if (activity == ACTIVITY_SLEEPING)
        scheduler_update_standing(current);
    scheduler_switch();
}

void scheduler_yield(void)
{
    scheduler_block(&run_queue, ACTIVITY_RUNNABLE);
}

void scheduler_give_way(void)
{
    cpu_take_interrupts();
    if (clock_now() - slice_started_at >= milliseconds(TIME_SLICE_MS))
        scheduler_yield();
}

void sleep_on(struct list *queue)
{
    scheduler_block(queue, ACTIVITY_PAGING);
}

bool scheduler_sleep(struct list *queue)
{
    current->sleep_was_cut_short = current->signals.handler_is_due;
    if (!current->fatal_signal && !current->sleep_was_cut_short)
        scheduler_block(queue, ACTIVITY_SLEEPING);
    return !current->fatal_signal && !current->sleep_was_cut_short;
}

noreturn void scheduler_leave_for_good(void)
{
    ASSERT(current->activity == ACTIVITY_ENDED);
    registers_owner = NULL;
    scheduler_switch();
    __builtin_unreachable();
}

void scheduler_wake(struct process *process)
{
    list_remove(&process->in_queue);
    list_append(&run_queue, &process->in_queue);
    process->activity = ACTIVITY_RUNNABLE;
    scheduler_update_standing(process);
}

void wake_first(struct list *queue)
{
    ASSERT(!list_is_empty(queue));
    scheduler_wake(list_first(queue, struct process, in_queue));
}

void scheduler_cut_sleep_short(struct process *process)
{
    process->sleep_was_cut_short = true;
    if (process->activity == ACTIVITY_SLEEPING)
        scheduler_wake(process);
}

void scheduler_charge_time(cycles_t now)
{
    book_time(now);
    if (current->unbilled_time >= cycles_per_ms) {
        tick_charge(current->d_space, current->unbilled_time / cycles_per_ms);
        current->unbilled_time %= cycles_per_ms;
    }
}

void scheduler_check_time_slice(cycles_t now)
{
    if (now - slice_started_at >= milliseconds(TIME_SLICE_MS))
        current->must_stop = true;
}

void scheduler_discard_time(void)
{
    running_since = clock_now();
}
