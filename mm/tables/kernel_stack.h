/*
 * Kernel stacks. Each lies between unmapped guard pages, so that an overflow is caught at once.
 * Nothing here sleeps.
 */
#pragma once

#include <stdbool.h>

#include "arch/paging.h"

enum { MAX_KERNEL_STACKS = 1024 };

void kernel_stacks_init(void);
/* Returns the top of a new stack, or NULL if there are too many or the kernel is out of memory. */
void *kernel_stack_create(void);
void kernel_stack_destroy(void *top);
/* Says whether ADDRESS lies in a kernel stack, and not in a guard page. */
bool kernel_stacks_hold(linear_t address);
