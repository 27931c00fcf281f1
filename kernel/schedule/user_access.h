/*
 * The kernel's only way into the current process's D-space. A copy faults and pages as the program
 * would, so each of these may sleep. Those that return an int give 0 or a negated error.
 *
 * Once the process has been killed, every copy fails. That is what ends a long system call early.
 */
#pragma once

#include "mm/tables/region.h"

int copy_from_user(void *to, user_t from, uint32_t size);
int copy_to_user(user_t to, const void *from, uint32_t size);
/* Returns the string's length, or SIZE if it does not fit with its NUL, or -EFAULT. */
int32_t copy_string_from_user(char *to, user_t from, uint32_t size);

/* Would copy_to_user find the memory there? For callers that cannot put their data back. */
bool user_can_write(user_t to, uint32_t size);

static inline bool is_in_user_space(user_t start, uint32_t size)
{
    return start <= SPACE_SIZE && size <= SPACE_SIZE - start;
}
