/* Starts a program in the current process. No page of the program is read until it faults. */
#pragma once

#include "kernel/process/start_stack.h"

/*
 * Replaces the current process's program with the one at PATH. Returns 0, and
 * the new program then starts when the process goes back to user mode. If it returns a negated
 * error, the old program is unharmed. May sleep.
 */
int32_t exec_program(const char *path, const struct arguments *arguments);
