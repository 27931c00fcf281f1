/* Small helpers that C lacks. */
#pragma once

#include <stddef.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b)         ((a) < (b) ? (a) : (b))
#define MAX(a, b)         ((a) > (b) ? (a) : (b))

/* Versions of clang-format disagree on whether (unit) is a cast, so it leaves these alone. */
/* clang-format off */

/* UNIT is a power of two. */
#define ROUND_DOWN(value, unit) ((value) & ~((unit) - 1))
#define ROUND_UP(value, unit)   ROUND_DOWN((value) + (unit) - 1, unit)

/* The structure of TYPE whose MEMBER lies at POINTER. */
#define CONTAINER_OF(pointer, type, member) ((type *)((char *)(pointer) - offsetof(type, member)))

/* clang-format on */

/* Has the value of CONDITION, and tells the compiler to make the other case the fast one. */
#define RARELY(condition) __builtin_expect(!!(condition), 0)

/* Has the compiler check a function's arguments as it does printf's. */
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
