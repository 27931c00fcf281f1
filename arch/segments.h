/* The segments that part I-space from D-space, and the task state that traps depend on. */
#pragma once

#include "arch/paging.h"

/* Selectors: a descriptor's place in the table, plus 3 for the user's privilege level. */
enum {
    KERNEL_CODE = 0x08,
    KERNEL_DATA = 0x10,
    USER_CODE = 0x18 | 3,
    USER_DATA = 0x20 | 3,
    MAIN_TASK = 0x28,
    USER_THREAD = 0x30 | 3, /* thread-local storage, where Linux has it */
    DOUBLE_FAULT_TASK = 0x38,
};

/* The segment state that a process has beyond its trap frame. */
struct user_segments {
    user_t thread_base;
    uint16_t fs, gs;
};

void segments_init(void);
void segments_save(struct user_segments *segments);
void segments_restore(const struct user_segments *segments);
/* Where the CPU puts the next trap frame from user mode. */
void segments_set_kernel_stack(void *top);
