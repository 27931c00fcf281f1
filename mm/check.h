/* The memory manager's invariants. */
#pragma once

#include "mm/tables/space.h"

/* What a check found wrong. */
struct violation {
    const char *rule; /* NULL if all is well */
    const struct space *space;
    linear_t page; /* in that space; without one, the number of the frame or slot */
};

/* False if there is too little memory for its tallies. */
bool check_init(void);
/* Verifies all rules. They hold whenever a process sleeps or leaves the kernel. */
struct violation check_memory(void);
