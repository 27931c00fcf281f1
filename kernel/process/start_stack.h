/* The stack that a new program starts with, laid out as Linux does it. */
#pragma once

#include "kernel/process/image.h"

/* The arguments and the environment together may have this many bytes, counting their NULs. */
enum { MAX_ARGUMENT_BYTES = 128 * 1024 };

/* A program is told that the system call `times` counts this many units in a second. */
enum { TIMES_UNITS_PER_SECOND = 100 };

/* The kernel's copy of the strings that a new program is given. */
struct arguments {
    const char *strings; /* The arguments come first, then the environment. Each ends in a NUL. */
    uint32_t size;       /* This is the number of bytes in all the strings. */
    uint32_t argument_count, environment_count;
};

/* Returns how many bytes start_stack_write will put on the stack. Does not sleep. */
uint32_t start_stack_size(const struct arguments *arguments);
/*
 * Writes the stack at the top of the current process's D-space, which must have a region there. It
 * reports no error, because a copy can fail only if the process has been killed. May sleep.
 */
void start_stack_write(const struct image *image, const struct arguments *arguments);
