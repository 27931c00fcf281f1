/*
 * Events: the one call from which all counting, tracing and explaining hangs. They always go to a
 * buffer, and the host decides what to keep, so watching a run does not change it.
 */
#pragma once

#include <stdint.h>

#include "lib/abi/events.h"

struct event_counts {
    uint32_t of[COUNTED_EVENTS];
};

enum { EVENT_BUFFER_LENGTH = 8192 };

extern struct event event_buffer[EVENT_BUFFER_LENGTH], *event_next;
extern struct event_counts event_totals;
extern struct event_counts *event_account; /* of whoever runs now */

__attribute__((cold)) void event_flush(void);

/* An event that counts for ACCOUNT, which may be NULL, and for the machine. */
static inline void event_for(struct event_counts *account, enum event_kind kind, uint32_t a,
                             uint32_t b, uint32_t c)
{
    if (kind < COUNTED_EVENTS) {
        event_totals.of[kind]++;
        if (account)
            account->of[kind]++;
    }
    struct event *next = event_next;

    *next++ = (struct event){kind, a, b, c};
    event_next = next;
    if (next == &event_buffer[EVENT_BUFFER_LENGTH])
        event_flush();
}

static inline void event(enum event_kind kind, uint32_t a, uint32_t b, uint32_t c)
{
    event_for(event_account, kind, a, b, c);
}
