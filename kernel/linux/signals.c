/* The system calls that send, catch, block and wait for signals. */
#include "kernel/base/clock.h"
#include "kernel/linux/calls.h"
#include "kernel/process/handler.h"
#include "kernel/schedule/alarm.h"
#include "kernel/schedule/interval_timer.h"
#include "kernel/schedule/signal.h"
#include "lib/abi/file_calls.h"
#include "lib/abi/memory_calls.h"

/* There is no job control, so a signal that would stop a process is refused. */
static int32_t send(int32_t whom, uint32_t signal, int32_t code)
{
    int32_t result = -ESRCH;

    list_for_each (struct process, process, &processes, in_processes) {
        if (!process_is_named(process, whom) ||
            (whom == -1 && (process == current || process->pid == SHELL_PID)))
            continue;
        if (signal > SIGNAL_LAST || signal_would_stop(process, signal)) {
            result = result == 0 ? 0 : -EINVAL;
            continue;
        }
        if (signal != 0)
            signal_send_for(process, signal,
                            (struct signal_cause){.code = code, .pid = current->pid});
        result = 0;
    }
    return result;
}

int32_t sys_kill(int32_t whom, uint32_t signal)
{
    return send(whom, signal, SI_USER);
}

int32_t sys_tkill(int32_t thread, uint32_t signal)
{
    return thread > 0 ? send(thread, signal, SI_TKILL) : -EINVAL;
}

int32_t sys_tgkill(int32_t pid, int32_t thread, uint32_t signal)
{
    if (pid <= 0 || thread <= 0)
        return -EINVAL;
    return pid == thread ? sys_tkill(thread, signal) : -ESRCH;
}

/* A handler needs a restorer, because the kernel has no code of its own in a program's I-space. */
int32_t sys_rt_sigaction(uint32_t signal, user_t wanted, user_t result, uint32_t set_size)
{
    struct signal_action action;

    if (set_size != sizeof(signal_set_t) || signal < 1 || signal > SIGNAL_LAST)
        return -EINVAL;
    struct signal_action old = current->signals.actions[signal];

    if (wanted) {
        if (copy_from_user(&action, wanted, sizeof(action)) < 0)
            return -EFAULT;
        if (signal == SIGKILL || signal == SIGSTOP ||
            (action.handler > SIG_IGN && !(action.flags & SA_RESTORER)))
            return -EINVAL;
        /* A program learns which flags are known by reading them back. */
        action.flags &= SA_NOCLDSTOP | SA_NOCLDWAIT | SA_SIGINFO | SA_RESTORER | SA_ONSTACK |
                        SA_RESTART | SA_NODEFER | SA_RESETHAND;
        signal_set_action(signal, action);
    }
    return result ? copy_to_user(result, &old, sizeof(old)) : 0;
}

static int32_t copy_set_from_user(signal_set_t *set, user_t from, uint32_t size)
{
    return size == sizeof(*set) ? copy_from_user(set, from, size) : -EINVAL;
}

int32_t sys_rt_sigprocmask(uint32_t how, user_t wanted, user_t result, uint32_t set_size)
{
    signal_set_t old = current->signals.blocked, set;

    if (set_size != sizeof(set))
        return -EINVAL;
    if (wanted) {
        if (copy_from_user(&set, wanted, sizeof(set)) < 0)
            return -EFAULT;
        if (how > SIG_SETMASK)
            return -EINVAL;
        signal_set_mask(how == SIG_BLOCK ? old | set : how == SIG_UNBLOCK ? old & ~set : set);
    }
    return result ? copy_to_user(result, &old, sizeof(old)) : 0;
}

int32_t sys_rt_sigpending(user_t result, uint32_t set_size)
{
    signal_set_t set = current->signals.pending & current->signals.blocked;

    return set_size > sizeof(set) ? -EINVAL : copy_to_user(result, &set, set_size);
}

int32_t sys_sigaltstack(user_t wanted, user_t result)
{
    user_t esp = process_trap_frame(current)->esp;
    struct signal_stack old = signal_describe_stack(esp), stack;

    if (wanted) {
        if (copy_from_user(&stack, wanted, sizeof(stack)) < 0)
            return -EFAULT;
        int32_t error = signal_set_stack(stack, esp);

        if (error)
            return error;
    }
    return result ? copy_to_user(result, &old, sizeof(old)) : 0;
}

int32_t sys_sigreturn(void)
{
    return handler_return(false);
}

int32_t sys_rt_sigreturn(void)
{
    return handler_return(true);
}

int32_t sys_pause(void)
{
    alarm_sleep_until(END_OF_TIME);
    return -EINTR;
}

int32_t sys_rt_sigsuspend(user_t wanted, uint32_t set_size)
{
    struct signals *signals = &current->signals;
    signal_set_t mask;
    int32_t error = copy_set_from_user(&mask, wanted, set_size);

    if (error)
        return error;
    signals->saved_mask = signals->blocked;
    signal_set_mask(mask);
    sys_pause();
    signal_restore_mask(true);
    return -EINTR;
}

/* Takes a signal of those that WANTED points to, and waits for one until DEADLINE if it must. */
static int32_t wait_for_signal(user_t wanted, user_t result, cycles_t deadline, uint32_t set_size)
{
    signal_set_t set;
    int32_t error = copy_set_from_user(&set, wanted, set_size);

    if (error)
        return error;
    current->signals.awaited = set;
    bool timed_out = !signal_next(set) && (clock_now() >= deadline || alarm_sleep_until(deadline));
    int signal = signal_next(set);

    current->signals.awaited = 0;
    if (!signal)
        return timed_out ? -EAGAIN : -EINTR;
    struct signal_info info = signal_take(signal);

    interval_timer_note_taken(signal);
    return result && copy_to_user(result, &info, sizeof(info)) < 0 ? -EFAULT : signal;
}

static int32_t timed_wait(user_t wanted, user_t result, user_t length, uint32_t set_size, bool wide)
{
    cycles_t deadline = END_OF_TIME;
    int32_t error = length ? copy_deadline_from_user(&deadline, clock_now(), length, wide) : 0;

    return error ? error : wait_for_signal(wanted, result, deadline, set_size);
}

int32_t sys_rt_sigtimedwait(user_t wanted, user_t result, user_t length, uint32_t set_size)
{
    return timed_wait(wanted, result, length, set_size, false);
}

int32_t sys_rt_sigtimedwait64(user_t wanted, user_t result, user_t length, uint32_t set_size)
{
    return timed_wait(wanted, result, length, set_size, true);
}

/* As on Linux, a call that waits for a time or for a signal is never made again. */
static bool can_restart(uint32_t number)
{
    if (number == SYS_FUTEX || number == SYS_FUTEX64)
        return process_trap_frame(current)->esi == 0; /* This argument is the time limit. */
    return number == SYS_READ || number == SYS_READV || number == SYS_WRITE ||
           number == SYS_WRITEV || number == SYS_WAITPID || number == SYS_WAIT4 ||
           number == SYS_WAITID || number == SYS_FCNTL64 || number == SYS_FLOCK;
}

int32_t restart_if_asked(uint32_t number)
{
    enum { SIZE_OF_INT_0X80 = 2 };
    int signal = signal_next(~current->signals.blocked);

    if (!signal || !(current->signals.actions[signal].flags & SA_RESTART) || !can_restart(number))
        return -EINTR;
    process_trap_frame(current)->eip -= SIZE_OF_INT_0X80;
    return number;
}
