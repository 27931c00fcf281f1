/*
 * The CPU's segments, which keep I-space apart from D-space, and the task state that traps depend
 * on. A program's code segment and data segment have different bases, so the same pointer means one
 * page as code and another as data. Nothing here sleeps.
 */
#pragma once

#include "arch/paging.h"

/* A selector is a segment's offset in the descriptor table, plus 3 if it is for user mode. */
enum {
    KERNEL_CODE = 0x08,
    KERNEL_DATA = 0x10,
    USER_CODE = 0x18 | 3,
    USER_DATA = 0x20 | 3,
    MAIN_TASK = 0x28,
    USER_THREAD = 0x30 | 3, /* This is for thread-local storage, and has Linux's number. */
    DOUBLE_FAULT_TASK = 0x38,
};

/* The segment registers of a process that its trap frame does not hold. */
struct user_segments {
    user_t thread_base; /* The segment USER_THREAD starts at this offset in D-space. */
    uint16_t fs, gs;
};

/* Returns SELECTOR if it names one of a program's data segments, and else the null selector. */
static inline uint16_t segments_data_or_null(uint16_t selector)
{
    return selector == USER_DATA || selector == USER_THREAD ? selector : 0;
}

/* Builds the descriptor table, and loads it in place of the boot loader's. */
void segments_init(void);
/* Copies FS and GS to SEGMENTS. Leaves its thread_base as it is. */
void segments_save(struct user_segments *segments);
/* Sets the base of USER_THREAD, and loads FS and GS, all from SEGMENTS. */
void segments_restore(const struct user_segments *segments);
/* Tells the CPU to put the next trap frame from user mode just below TOP. */
void segments_set_kernel_stack(void *top);
