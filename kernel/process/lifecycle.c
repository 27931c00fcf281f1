/* Makes processes, ends them and frees them: fork, exit and wait. */
#include "kernel/process/lifecycle.h"

#include "kernel/base/clock.h"
#include "kernel/base/options.h"
#include "kernel/process/info.h"
#include "kernel/schedule/interval_timer.h"
#include "kernel/schedule/scheduler.h"
#include "kernel/schedule/signal.h"
#include "lib/linux.h"
#include "lib/panic.h"
#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/fork.h"
#include "mm/paging/pin.h"
#include "mm/tables/claim.h"
#include "mm/tables/kernel_stack.h"

int shell_wait_status;

static SLAB(process_slab, struct process);
/* These processes have ended, and have no parent to wait for them. in_children links them. */
static LIST(dead_orphans);

/*
 * Returns a new process that will begin at START, or NULL if the kernel is out of memory. The
 * process has a kernel stack, but it has no pid and is on no list.
 */
static struct process *create(void (*start)(void))
{
    process_bury_orphans();
    struct process *process = slab_allocate(&process_slab);
    void *stack_top = process ? kernel_stack_create() : NULL;

    if (!stack_top) {
        if (process)
            slab_free(&process_slab, process);
        return NULL;
    }
    memset(process, 0, sizeof(*process));
    process->stack_top = stack_top;
    process->context = context_create(process_trap_frame(process), start);
    list_init(&process->in_processes);
    list_init(&process->in_children);
    list_init(&process->in_queue);
    list_init(&process->children);
    list_init(&process->waiting_for_child);
    return process;
}

/* Frees the structure and the kernel stack of PROCESS, whose D-space is gone already. */
static void destroy(struct process *process)
{
    ASSERT(process != current && !process->d_space);
    list_remove(&process->in_processes);
    list_remove(&process->in_children);
    kernel_stack_destroy(process->stack_top);
    slab_free(&process_slab, process);
}

/* Gives PROCESS a pid, and puts it in the list of processes and the run queue. Returns the pid. */
static uint32_t enrol(struct process *process)
{
    static uint32_t last_pid;

    process->pid = ++last_pid;
    process->born_at = clock_now();
    list_append(&processes, &process->in_processes);
    living_processes++;
    process->activity = ACTIVITY_SLEEPING;
    scheduler_wake(process);
    return process->pid;
}

bool process_create_shell(void (*start)(void))
{
    struct process *shell = create(start);

    if (!shell)
        return false;
    shell->is_the_shell = true;
    shell->fpu = fpu_initial_state;
    shell->group = enrol(shell);
    return true;
}

/* Makes CHILD, which has its D-space, a copy of the current process in all else. Returns its pid.
 */
static int32_t adopt(struct process *child)
{
    *process_trap_frame(child) = *process_trap_frame(current);
    process_trap_frame(child)->eax = 0; /* In the child, fork returns 0. */
    fpu_save(&child->fpu);
    child->segments.thread_base = current->segments.thread_base;
    segments_save(&child->segments);
    descriptors_copy(child->descriptors, current->descriptors);
    file_context_copy(&child->file_context, &current->file_context);
    signals_inherit(child);
    child->heap_start = current->heap_start;
    child->heap_end = current->heap_end;
    child->group = current->group;
    child->is_the_shell = current->is_the_shell;
    memcpy(child->command, current->command, strlen(current->command));

    child->parent = current;
    list_append(&current->children, &child->in_children);
    event(EVENT_FORK, enrol(child), child->d_space->id, current->pid);
    return child->pid;
}

int32_t process_fork(void (*start)(void))
{
    struct process *child = create(start);

    if (!child)
        return -EAGAIN;
    child->d_space = space_fork(current->d_space, &child->counts);
    if (!child->d_space) {
        destroy(child);
        return -ENOMEM;
    }
    return adopt(child);
}

/* A D-space belongs to one process at a time, because load control must know whom to suspend. */
static void hand_over(struct space *d_space, struct process *to)
{
    to->d_space = d_space;
    to->heap_end = current->heap_end;
    to->future_locking = current->future_locking;
    d_space->account = &to->counts;
}

int32_t process_lend_space(void (*start)(void), user_t stack)
{
    struct process *child = create(start);

    if (!child)
        return -EAGAIN;
    pin_stop(current->d_space);
    hand_over(current->d_space, child);
    current->d_space = NULL;
    child->lender = current;
    int32_t pid = adopt(child);

    if (stack)
        process_trap_frame(child)->esp = stack;
    while (!current->d_space && !current->fatal_signal)
        scheduler_block(&current->waiting_for_child, ACTIVITY_SLEEPING);
    /* If this process was killed while it waited, the borrower no longer owes it the space. */
    if (!current->d_space)
        list_for_each (struct process, process, &processes, in_processes)
            if (process->lender == current)
                process->lender = current->lender;
    return pid;
}

void process_change_space(struct space *d_space)
{
    struct space *old = current->d_space;
    struct process *lender = current->lender;

    current->lender = NULL;
    current->d_space = d_space;
    if (d_space)
        directory_activate(d_space->directory);
    scheduler_update_standing(current);
    if (!old)
        return;
    current->peak_resident = MAX(current->peak_resident, old->peak_resident);
    pin_stop(old);
    if (lender) {
        hand_over(old, lender);
        scheduler_wake(lender);
    } else {
        /* The old space's claim must leave the total before the space is freed. */
        claim_set_standing(old, STANDING_SUSPENDED);
        space_release(old);
    }
}

/*
 * Makes PROCESS an orphan. If it has ended, it is freed later and not here, because it may be the
 * current process, whose kernel stack is still in use.
 */
static void disown(struct process *process)
{
    process->parent = NULL;
    list_remove(&process->in_children);
    list_init(&process->in_children);
    if (process->activity == ACTIVITY_ENDED)
        list_append(&dead_orphans, &process->in_children);
}

void process_bury_orphans(void)
{
    list_for_each (struct process, orphan, &dead_orphans, in_children)
        destroy(orphan);
}

/*
 * Notes that the shell has ended. A batch run goes on until all processes have ended. At a terminal
 * the user wants to leave, so the remaining processes are killed.
 */
static void end_session(int wait_status)
{
    shell_wait_status = wait_status;
    list_for_each (struct process, process, &processes, in_processes)
        if (options.terminal)
            process_kill(process, SIGKILL);
}

struct signal_cause process_describe_end(uint32_t pid, int wait_status)
{
    int signal = wait_status & 0x7f;

    return (struct signal_cause){.code = signal ? CLD_KILLED : CLD_EXITED,
                                 .pid = pid,
                                 .status = signal ? signal : wait_status >> 8};
}

/* The parent is woken before it is sent SIGCHLD, so that the signal does not cut its wait short. */
static void tell_parent(void)
{
    struct process *parent = current->parent;
    const struct signal_action *action = &parent->signals.actions[SIGCHLD];

    wake_all(&parent->waiting_for_child);
    if (action->handler != SIG_IGN)
        signal_send_for(parent, SIGCHLD, process_describe_end(current->pid, current->wait_status));
    if (action->handler == SIG_IGN || (action->flags & SA_NOCLDWAIT))
        disown(current);
}

noreturn void process_exit(int wait_status)
{
    interval_timer_set(TIMER_REAL, (struct timer_setting){0});
    process_bury_orphans();
    descriptors_close_all(current->descriptors, false);
    file_context_release(&current->file_context);
    process_change_space(NULL);
    current->wait_status = wait_status;
    current->activity = ACTIVITY_ENDED;
    living_processes--;
    info_report_exit(current);
    if (current->pid == SHELL_PID)
        end_session(wait_status);

    list_for_each (struct process, child, &current->children, in_children)
        disown(child);
    if (current->parent)
        tell_parent();
    else
        disown(current);
    scheduler_leave_for_good();
}

static void add_usage(struct usage *sum, struct usage more)
{
    sum->user_time += more.user_time;
    sum->cpu_time += more.cpu_time;
    sum->faults += more.faults;
    sum->major_faults += more.major_faults;
    sum->peak_resident = MAX(sum->peak_resident, more.peak_resident);
}

/* Takes the status and usage of a CHILD that has ended, frees it, and returns its pid. */
static int32_t reap(struct process *child, int *wait_status, struct usage *usage)
{
    int32_t pid = child->pid;

    *wait_status = child->wait_status;
    *usage = process_usage(child);
    add_usage(usage, child->children_usage);
    add_usage(&current->children_usage, *usage);
    destroy(child);
    return pid;
}

int32_t process_wait(int32_t whom, bool may_sleep, int *wait_status, struct usage *usage)
{
    do {
        bool any = false;

        list_for_each (struct process, child, &current->children, in_children) {
            if (process_is_named(child, whom) && child->activity == ACTIVITY_ENDED)
                return reap(child, wait_status, usage);
            any |= process_is_named(child, whom);
        }
        if (!any || !may_sleep)
            return any ? 0 : -ECHILD;
    } while (scheduler_sleep(&current->waiting_for_child));
    return -EINTR;
}
