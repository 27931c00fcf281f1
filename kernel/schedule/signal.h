/*
 * Signals. A signal that is sent to a process is pending until the process does not block it. Then
 * it is ignored, or it kills the process, or its handler is due. The process acts on the last two
 * on its way back to user mode: see kernel/process/resume.c. Nothing here sleeps.
 */
#pragma once

#include "kernel/schedule/process.h"

/*
 * Marks PROCESS to die of SIGNAL, whatever its handlers and its mask, unless it is dying already.
 * It exits when it would next return to user mode, so this returns even for the current process.
 */
void process_kill(struct process *process, int signal);
/* Sends SIGNAL to PROCESS. If that signal is pending already, the two become one. */
void signal_send_for(struct process *process, int signal, struct signal_cause cause);
/* Sends SIGNAL to PROCESS on the kernel's behalf, as for a broken pipe. */
void signal_send(struct process *process, int signal);
/* Says whether the action of PROCESS for SIGNAL is to stop, which no process here can do. */
bool signal_would_stop(const struct process *process, int signal);

/* The functions below are about the current process. */

/* Says whether SIGNAL has a handler, and is not blocked. */
bool signal_is_caught(int signal);
/*
 * Sends the SIGNAL of a fault, which signal_is_caught must allow. The cause of a fault takes the
 * place of any other that is pending for that signal.
 */
void signal_send_fault(int signal, struct signal_cause cause);
/* Returns the pending signal in SET that is to be dealt with first, or 0 if there is none. */
int signal_next(signal_set_t set);
/* Takes SIGNAL out of the pending set, and returns its description. */
struct signal_info signal_take(int signal);
/* Blocks the signals in MASK, except those that cannot be blocked, and no others. */
void signal_set_mask(signal_set_t mask);
/*
 * Goes back to saved_mask after a wait that had a mask of its own. If the wait WAS_INTERRUPTED and
 * a handler is due, the handler runs first, and the mask comes back when it returns.
 */
void signal_restore_mask(bool was_interrupted);
/* Sets the action for SIGNAL, which must not be SIGKILL or SIGSTOP. */
void signal_set_action(int signal, struct signal_action action);

/* Says whether the stack pointer ESP is in the alternate stack. */
bool signal_is_on_stack(user_t esp);
/* Describes the alternate stack as sigaltstack does, for a program whose stack pointer is ESP. */
struct signal_stack signal_describe_stack(user_t esp);
/* Sets the alternate stack as sigaltstack does. Returns 0 or a negated error. */
int32_t signal_set_stack(struct signal_stack stack, user_t esp);

/* Gives a new CHILD the same actions, mask and alternate stack. */
void signals_inherit(struct process *child);
/* Forgets the handlers and the alternate stack, because exec has replaced the program. */
void signals_forget_program(void);
