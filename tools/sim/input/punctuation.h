/* The marks that people put between and around references. */
#pragma once

#include <stddef.h>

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
