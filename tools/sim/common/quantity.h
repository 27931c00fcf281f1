/* Numbers, sizes and times, read as people write them and written as people read them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Times are counted in picoseconds. */
#define NANOSECOND  1000ULL
#define MILLISECOND (1000000 * NANOSECOND)

/* Each reads all of WORD, and returns false if it cannot or the value needs over 64 bits. */

/* 4096, 0x1000, 1000h, 0b101, 2^12, 4K, 4KB, 4 KiB, 1.5M. K is 1024. */
bool quantity_read(const char *word, uint64_t *value);
/*
 * An address, a page or a frame: likewise, but plain digits are in RADIX. A word such as 102B or 1E
 * is no size here, since it may as well be hexadecimal.
 */
bool quantity_read_number(const char *word, unsigned radix, uint64_t *value);
/* 20ns, 0.5 us, 8ms. A bare number counts in BARE_UNIT. */
bool quantity_read_time(const char *word, uint64_t bare_unit, uint64_t *time);
/* 80%, 0.8, 1e-6, 1/1000: from 0 to 1. */
bool quantity_read_share(const char *word, double *share);

/* Reads the digits at *AT, and moves past them. False if there are none, or too many. */
bool quantity_read_digits(const char **at, unsigned radix, uint64_t *value);
/* Likewise, but a mark overrules RADIX: 0x1a2c, 1A2Ch, 0b101. `sim` and `translate` share this. */
bool quantity_scan(const char **at, unsigned radix, uint64_t *value);
/* The radix that a mark gives the number at AT, or 0. Under a RADIX of 16, 0b is two digits. */
unsigned quantity_marked_radix(const char *at, unsigned radix);
/* The length of the number at AT if its commas may set off thousands, as in 16,384; or 0. */
size_t quantity_thousands_length(const char *at);

char *quantity_size_text(double bytes);
char *quantity_time_text(double picoseconds);
