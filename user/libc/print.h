/* Output. Each printing call is one write, so lines of different processes do not mix. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stdnoreturn.h>

#include "lib/macros.h"

/* These take the patterns of lib/format.h, and return the length or a negated error. */
int printf(const char *pattern, ...) PRINTF_LIKE(1);
int dprintf(int file, const char *pattern, ...) PRINTF_LIKE(2);
int vdprintf(int file, const char *pattern, va_list arguments);

/* Prints to standard error, and exits with STATUS. */
noreturn void fail(int status, const char *pattern, ...) PRINTF_LIKE(2);

/* Writes all of BUFFER, in one write if the kernel takes it. Returns SIZE or a negated error. */
int write_all(int file, const void *buffer, size_t size);

/* Copies the rest of FILE to standard output. Returns 0 or a negated error. */
int print_file(int file);

/* What ERROR means, whether it is negated or not. */
const char *strerror(int error);

bool isatty(int file);
