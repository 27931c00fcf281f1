/*
 * Calls a program's signal handler, and comes back from it. The kernel saves the program's
 * registers on the program's own stack, and changes the trap frame so that the return to user mode
 * looks like a call of the handler. The handler returns to a few instructions in the C library, the
 * restorer. They make the system call sigreturn, which loads the saved registers again.
 */
#pragma once

#include "kernel/schedule/process.h"

/* Makes the current process go on in the handler that is due. One must be due. May sleep. */
void handler_start(void);
/*
 * Takes the current process back to what its handler interrupted. WITH_INFO says whether the
 * handler had SA_SIGINFO. Returns the value for EAX. May sleep.
 */
uint32_t handler_return(bool with_info);
/*
 * Sends the current process the SIGNAL of a fault, if it has a handler that can run. Returns false
 * if it has none, and the caller must then kill it. Does not sleep.
 */
bool handler_catch_fault(int signal, struct signal_cause cause);
