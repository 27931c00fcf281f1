/* For what must never happen in the kernel. No user program can bring it about. */
#pragma once

#include <stdnoreturn.h>

#include "lib/macros.h"

/* Prints the message and a backtrace, and stops the machine. */
noreturn void panic(const char *pattern, ...) PRINTF_LIKE(1);

#define ASSERT(condition)                                                                          \
    ((condition) ? (void)0 : panic("%s:%d: expected %s", __FILE__, __LINE__, #condition))
