/* Kernel stacks. Each lies between unmapped guard pages, so that an overflow is caught at once. */
#pragma once

#include <stdbool.h>

#include "arch/paging.h"

enum { MAX_KERNEL_STACKS = 1024 };

void kernel_stacks_init(void);
/* Returns the new stack's top, or NULL. */
void *kernel_stack_create(void);
void kernel_stack_destroy(void *top);
/* Does ADDRESS lie in one of them, and not in a guard? */
bool kernel_stacks_hold(linear_t address);
