/*
 * The life of a process: fork makes it, exit ends it, and its parent's wait frees what is left.
 * A process whose parent has ended is an orphan, and the kernel frees it without a wait.
 */
#pragma once

#include "kernel/schedule/process.h"

/* How pid 1 ended, in the form that waitpid reports. It becomes the status of the whole run. */
extern int shell_wait_status;

/*
 * Makes pid 1 and puts it in the run queue. It has no address space yet, and begins in the kernel,
 * at START. Returns false if the kernel is out of memory. Does not sleep.
 */
bool process_create_shell(void (*start)(void));
/*
 * Makes a copy of the current process and puts it in the run queue. The child begins in the kernel,
 * at START, and goes to user mode when START returns. Returns the child's pid, or a negated error.
 * Does not sleep.
 */
int32_t process_fork(void (*start)(void));
/*
 * Makes a child as process_fork does, but lends it the D-space instead of copying it. The child's
 * stack pointer is STACK, unless that is 0. Sleeps until the child has called exec or has ended.
 */
int32_t process_lend_space(void (*start)(void), user_t stack);
/*
 * Gives the current process D_SPACE, which may be NULL. Releases the space that it had, or gives it
 * back if it was lent. Does not sleep.
 */
void process_change_space(struct space *d_space);
/* Ends the current process. Its parent will receive WAIT_STATUS, which is in waitpid's form. */
noreturn void process_exit(int wait_status);
/* Describes the end of process PID, as SIGCHLD and waitid report it. Does not sleep. */
struct signal_cause process_describe_end(uint32_t pid, int wait_status);
/*
 * Waits until a child that WHOM names has ended (see process_is_named). Fills in WAIT_STATUS and
 * USAGE, frees the child and returns its pid. Returns -ECHILD if there is no such child, and -EINTR
 * if the wait was cut short. Sleeps only if MAY_SLEEP is set; otherwise it returns 0 instead.
 */
int32_t process_wait(int32_t whom, bool may_sleep, int *wait_status, struct usage *usage);
/* Frees the orphans that have ended. The caller must not be one of them. Does not sleep. */
void process_bury_orphans(void);
