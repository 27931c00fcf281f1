/* The lines that were typed at the prompt. */
#pragma once

#include <stddef.h>

/* Remembers a copy of LINE, unless it is blank or repeats the last. The oldest may be forgotten. */
void history_add(const char *line);

/* Returns the line typed AGE lines ago, where 1 is the last; or NULL if none is remembered. */
const char *history_line(size_t age);
