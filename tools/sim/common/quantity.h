/* Numbers, sizes and times, read as people write them and written as people read them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Times are counted in picoseconds. */
#define NANOSECOND  1000ULL
#define MILLISECOND (1000000 * NANOSECOND)

/* Each reads all of WORD, and returns false if it cannot or the value needs over 64 bits. */

/* 4096, 0x1000, 1000h, 0b101, 2^12, 4K, 4KB, 4 KiB, 1.5M. K is 1024. */
bool quantity_read(const char *word, uint64_t *value);
/* 20ns, 0.5 us, 8ms. A bare number counts in BARE_UNIT. */
bool quantity_read_time(const char *word, uint64_t bare_unit, uint64_t *time);
/* 80%, 0.8, 1e-6, 1/1000: from 0 to 1. */
bool quantity_read_share(const char *word, double *share);

/* Reads the digits at *AT, and moves past them. False if there are none, or too many. */
bool quantity_read_digits(const char **at, unsigned radix, uint64_t *value);

char *quantity_size_text(double bytes);
char *quantity_time_text(double picoseconds);
