/* Signals. Programs have no handlers for them, so all that a signal can do is to kill. */
#pragma once

#include "kernel/schedule/process.h"

/*
 * Marks PROCESS to die of SIGNAL, unless an earlier signal has done so. The process exits when it
 * would next return to user mode, so this returns even for the current process. Does not sleep.
 */
void process_kill(struct process *process, int signal);
/* Sends SIGNAL to PROCESS on the kernel's behalf, as for a broken pipe. Does not sleep. */
void signal_send(struct process *process, int signal);
