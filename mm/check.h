/* The rules that the memory manager's structures keep, for --check. Nothing here sleeps. */
#pragma once

#include "mm/tables/space.h"

/* What a check found wrong. */
struct violation {
    const char *rule; /* the rule that is broken, or NULL if all is well */
    const struct space *space;
    linear_t page; /* the page in that space; if space is NULL, the number of a frame or slot */
};

/* Sets memory aside for the check. Returns false if the machine has too little. */
bool check_init(void);
/* Verifies all rules. They hold whenever a process sleeps or leaves the kernel. */
struct violation check_memory(void);
