/* Traces that are made on the spot, so that a lesson needs no file. */
#pragma once

#include <stdio.h>

#define EXAMPLE_PREFIX "example:"

/* The example of that NAME, as lines of accesses and addresses. Refuses an unknown name. */
FILE *example_open(const char *name);
