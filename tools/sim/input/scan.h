/* The pieces that every format is made of: lines, blanks, comments, accesses, numbers and marks. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define DIGITS     "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

enum access_kind { ACCESS_READ, ACCESS_WRITE, ACCESS_TICK };

/* A line ends with an LF or a NUL. */
const char *line_end(const char *line);
/* The next line, or the NUL that ends the chunk. */
const char *line_next(const char *line);
const char *skip_blanks(const char *at);
/* A # does, unless it is a spreadsheet's error, or heads a column of row numbers. */
bool starts_comment(const char *at);
/* Whether only blanks or a comment are left of the line. */
bool line_is_over(const char *at);
/* The first line from LINE on that holds more than that, or the NUL that ends the chunk. */
const char *line_with_content(const char *line);
/* Whether LINE holds only a |. */
bool line_is_tick(const char *line);
/* Reads a word such as R, store or M, and moves past it. */
bool read_access_word(const char **at, uint8_t *kind);

/* What people put between and around references. */
enum mark {
    MARK_NONE,
    MARK_SEPARATOR,
    MARK_LINE_END,
    MARK_COMMENT,
    MARK_TICK,
    MARK_DASH,
    MARK_QUOTE, /* or, straight after a page, the prime that marks a write */
    MARK_STOP,
    MARK_ELLIPSIS,
};

/* The mark at AT, with its LENGTH in bytes. */
enum mark mark_at(const char *at, size_t *length);
