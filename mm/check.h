/* The rules that the memory manager's structures keep, for --check. Nothing here sleeps. */
#pragma once

#include "mm/tables/space.h"

/* What a check found wrong. */
struct violation {
    const char *rule; /* the rule that is broken, or NULL if all is well */
    const struct space *space;
    linear_t page; /* the page in that space; if space is NULL, the number of a frame or slot */
};

/* Sets memory aside for the check, as swap_init does. Returns false if there is too little. */
bool check_init(uint32_t archive_pages);
/* Verifies all rules. They hold whenever a process sleeps or leaves the kernel. */
struct violation check_memory(void);
