/*
 * The kernel's only way into the current process's D-space. A copy takes page faults as the program
 * itself would, so it may sleep.
 *
 * Once the process has been killed, every copy fails. That is what ends a long system call early.
 */
#pragma once

#include "mm/tables/region.h"

/* Copies SIZE bytes from the program to the kernel. Returns 0 or -EFAULT. May sleep. */
int copy_from_user(void *to, user_t from, uint32_t size);
/* Copies SIZE bytes from the kernel to the program. Returns 0 or -EFAULT. May sleep. */
int copy_to_user(user_t to, const void *from, uint32_t size);
/*
 * Copies a string and its NUL from the program into the SIZE bytes at TO. Returns the string's
 * length, or SIZE if it does not fit, or -EFAULT. May sleep.
 */
int32_t copy_string_from_user(char *to, user_t from, uint32_t size);

/*
 * Says whether the program may write the SIZE bytes at TO, or its stack could grow to them. A
 * caller asks this first if it could not put its bytes back after a failed copy. Does not sleep.
 */
bool user_can_write(user_t to, uint32_t size);

/* Says whether the SIZE bytes at START lie below the end of a space. They need not be mapped. */
static inline bool is_in_user_space(user_t start, uint32_t size)
{
    return start <= SPACE_SIZE && size <= SPACE_SIZE - start;
}
