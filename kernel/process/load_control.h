/*
 * Load control. When the claims do not fit in memory, no replacement policy helps. So whole
 * processes leave memory, and come back in turn. mm/ asks for a suspension through
 * load_control_make_room, which mm/base/services.h declares.
 */
#pragma once

#include <stdbool.h>

/* Resumes a suspended process if its time has come. The timer calls this. Does not sleep. */
void load_control_run(void);
/* The current process has been suspended. Sleeps until it is resumed or killed, then prepages. */
void load_control_stop(void);
/* Says whether any suspended process wants to run. */
bool load_control_has_waiters(void);
