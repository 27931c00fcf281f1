/*
 * Keeps each process's pending signals, its mask and its actions, and decides what a signal does.
 */
#include "kernel/schedule/signal.h"

#include "kernel/schedule/scheduler.h"
#include "lib/panic.h"
#include "lib/string.h"

#define UNBLOCKABLE (SIGNAL_BIT(SIGKILL) | SIGNAL_BIT(SIGSTOP))
#define FAULTS                                                                                     \
    (SIGNAL_BIT(SIGILL) | SIGNAL_BIT(SIGTRAP) | SIGNAL_BIT(SIGBUS) | SIGNAL_BIT(SIGFPE) |          \
     SIGNAL_BIT(SIGSEGV))

void process_kill(struct process *process, int signal)
{
    ASSERT(signal > 0);
    if (!process->fatal_signal)
        process->fatal_signal = signal;
    process->must_stop = true;
    /*
     * A process that waits for paging is not woken. That wait is short, and the process must hand
     * on the frames and locks that it holds.
     */
    if (process->activity == ACTIVITY_SLEEPING || process->activity == ACTIVITY_SUSPENDED)
        scheduler_wake(process);
}

static bool has_handler(const struct process *process, int signal)
{
    return process->signals.actions[signal].handler > SIG_IGN;
}

/* By default most signals kill. Pid 1 is safe from that, as on Linux. */
static bool is_ignored(const struct process *process, int signal)
{
    if (process->signals.actions[signal].handler != SIG_DFL)
        return !has_handler(process, signal);
    return (signal >= SIGCHLD && signal <= SIGURG) || signal == SIGWINCH ||
           process->pid == SHELL_PID;
}

bool signal_would_stop(const struct process *process, int signal)
{
    return signal >= SIGSTOP && signal <= SIGTTOU &&
           process->signals.actions[signal].handler == SIG_DFL;
}

/* Returns the signal with the lowest number in SET, or 0 if SET is empty. */
static int lowest(signal_set_t set)
{
    if ((uint32_t)set)
        return __builtin_ctz(set) + 1;
    return set ? 32 + __builtin_ctz(set >> 32) + 1 : 0;
}

/*
 * Acts on each pending signal that is not blocked and has no handler. This follows every change to
 * the signals of PROCESS, so that any other such signal is one whose handler is due.
 */
static void settle(struct process *process)
{
    struct signals *signals = &process->signals;

    for (signal_set_t left = signals->pending & ~signals->blocked; left; left &= left - 1) {
        int signal = lowest(left);

        if (has_handler(process, signal))
            continue;
        signals->pending &= ~SIGNAL_BIT(signal);
        if (!is_ignored(process, signal))
            process_kill(process, signal);
    }
    signals->handler_is_due = signals->pending & ~signals->blocked;
}

/* A process that load control has suspended is not woken. Its handler waits for its turn. */
void signal_send_for(struct process *process, int signal, struct signal_cause cause)
{
    struct signals *signals = &process->signals;

    ASSERT(signal > 0 && signal <= SIGNAL_LAST);
    if (signals->pending & SIGNAL_BIT(signal))
        return;
    signals->pending |= SIGNAL_BIT(signal);
    signals->causes[signal] = cause;
    settle(process);
    if (process->activity == ACTIVITY_SLEEPING &&
        (signals->handler_is_due || (signals->pending & signals->awaited)))
        scheduler_cut_sleep_short(process);
}

void signal_send(struct process *process, int signal)
{
    signal_send_for(process, signal, (struct signal_cause){.code = SI_KERNEL});
}

bool signal_is_caught(int signal)
{
    return has_handler(current, signal) && !(current->signals.blocked & SIGNAL_BIT(signal));
}

void signal_send_fault(int signal, struct signal_cause cause)
{
    ASSERT(signal_is_caught(signal));
    current->signals.pending &= ~SIGNAL_BIT(signal);
    signal_send_for(current, signal, cause);
}

/* A fault comes first, so that its handler is given the registers of the faulting instruction. */
int signal_next(signal_set_t set)
{
    set &= current->signals.pending;
    return lowest(set & FAULTS ? set & FAULTS : set);
}

struct signal_info signal_take(int signal)
{
    current->signals.pending &= ~SIGNAL_BIT(signal);
    settle(current);
    return (struct signal_info){.signal = signal, .cause = current->signals.causes[signal]};
}

void signal_set_mask(signal_set_t mask)
{
    current->signals.blocked = mask & ~UNBLOCKABLE;
    settle(current);
}

void signal_restore_mask(bool was_interrupted)
{
    if (was_interrupted && current->signals.handler_is_due)
        current->signals.has_saved_mask = true;
    else
        signal_set_mask(current->signals.saved_mask);
}

void signal_set_action(int signal, struct signal_action action)
{
    ASSERT(!(SIGNAL_BIT(signal) & UNBLOCKABLE));
    action.mask &= ~UNBLOCKABLE;
    current->signals.actions[signal] = action;
    if (is_ignored(current, signal))
        current->signals.pending &= ~SIGNAL_BIT(signal);
    settle(current);
}

/* A stack grows down, so an empty one has its pointer just past its last byte. */
bool signal_is_on_stack(user_t esp)
{
    const struct signal_stack *stack = &current->signals.stack;

    return esp > stack->start && esp - stack->start <= stack->size;
}

struct signal_stack signal_describe_stack(user_t esp)
{
    struct signal_stack stack = current->signals.stack;

    stack.flags = stack.size == 0 ? SS_DISABLE : signal_is_on_stack(esp) ? SS_ONSTACK : 0;
    return stack;
}

int32_t signal_set_stack(struct signal_stack stack, user_t esp)
{
    if (signal_is_on_stack(esp))
        return -EPERM;
    if (stack.flags > SS_DISABLE)
        return -EINVAL;
    if (stack.flags == SS_DISABLE)
        stack.start = stack.size = 0;
    else if (stack.size < MINSIGSTKSZ)
        return -ENOMEM;
    current->signals.stack = stack;
    return 0;
}

void signals_inherit(struct process *child)
{
    child->signals.blocked = current->signals.blocked;
    child->signals.stack = current->signals.stack;
    memcpy(child->signals.actions, current->signals.actions, sizeof(child->signals.actions));
}

void signals_forget_program(void)
{
    struct signals *signals = &current->signals;

    for (struct signal_action *action = signals->actions; action <= &signals->actions[SIGNAL_LAST];
         action++)
        *action = (struct signal_action){.handler = action->handler == SIG_IGN ? SIG_IGN : SIG_DFL};
    signals->stack = (struct signal_stack){0};
    settle(current);
}
