/* printf's formatting: %c %s %d %u %x and %%, with a width, the flags - and 0, and ll. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

#include "lib/macros.h"

/* Writes as much as fits in SIZE bytes, at least 1, with a NUL. Returns the length written. */
size_t format(char *buffer, size_t size, const char *pattern, ...) PRINTF_LIKE(3);
size_t format_list(char *buffer, size_t size, const char *pattern, va_list arguments);
