/* The names that a run starts with: those of the archive, /tmp, /dev and /proc. Nothing sleeps. */
#pragma once

#include <stdint.h>

/*
 * Fills the table of names, and leaves at least HEAP_TO_LEAVE bytes of the heap untouched. Returns
 * what is wrong, or NULL. If two members of the archive have the same path, the later one counts.
 */
const char *first_names_load(uint32_t heap_to_leave);
/* Removes all names, old and new, and lets go of their files. All processes must have ended. */
void first_names_unload(void);
