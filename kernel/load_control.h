/*
 * Load control. When the working sets do not fit, no replacement policy helps, so whole processes
 * leave memory, and come back in turn.
 */
#pragma once

#include <stdbool.h>

/* Suspends and resumes as needed. The timer calls it. Does not sleep. */
void load_control_run(void);
/* Runs it early if processes have begun to take each other's frames. */
void load_control_after_fault(void);
/* The current process has been suspended: sleeps until it is resumed or killed, and prepages. */
void load_control_stop(void);
bool load_control_has_waiters(void);
