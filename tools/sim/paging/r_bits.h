/* --r-bits: an input that gives the R bits of all the frames at each tick, such as 0110 1010. */
#pragma once

#include "paging/start.h"

struct r_bits {
    char **vectors; /* of the digits 0 and 1, one vector for each tick */
    size_t count, width;
};

/* Reads OPERANDS, which are the vectors themselves, a file, or - for standard input. */
struct r_bits r_bits_read(char **operands, size_t count);
/* The state to which the bits belong if none is given: the pages from 0 up, one in each frame. */
struct start *r_bits_start(const struct r_bits *bits);
/* Adds to STREAM, for each vector, a reference to each page whose bit is 1, and then a tick. */
void r_bits_fill(const struct r_bits *bits, const struct start *start, struct stream *stream);
