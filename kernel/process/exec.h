/* Starts a program in the current process. Nothing of it is read until it faults. */
#pragma once

#include "kernel/process/start_stack.h"

/* Returns 0, or a negated error, and then the old program runs on. May sleep. */
int32_t exec_program(const char *path, const struct arguments *arguments);
