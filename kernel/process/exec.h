/* Starts a program in the current process. Nothing of it is read until it faults. */
#pragma once

#include "kernel/process/elf.h"

enum { MAX_ARGUMENT_BYTES = 128 * 1024 }; /* arguments and environment, with their NULs */

/* The arguments and then the environment, end to end. */
struct arguments {
    const char *strings;
    uint32_t size;
    uint32_t argument_count, environment_count;
};

/* Returns 0, or a negated error, and then the old program runs on. May sleep. */
int32_t exec_program(const char *path, const struct arguments *arguments);

/* In linux/start.c: a new program's stack, as Linux lays it out. */
uint32_t start_stack_size(const struct arguments *arguments);
/* May sleep; if a copy fails, the process has been killed. */
void start_stack_write(const struct elf_program *program, const struct arguments *arguments);
