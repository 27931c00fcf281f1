/* All that mm/ needs from the kernel above it. It knows address spaces, not processes. */
#pragma once

#include <stdint.h>

#include "lib/list.h"

/* A reading of the kernel's clock, or a length of time, in CPU cycles. */
typedef uint64_t cycles_t;

#define END_OF_TIME UINT64_MAX

extern uint32_t cycles_per_ms;
cycles_t clock_now(void);

/* Others run until someone wakes QUEUE. Whatever the caller saw before may have changed. */
void sleep_on(struct list *queue);
void wake_first(struct list *queue);

static inline void wake_all(struct list *queue)
{
    while (!list_is_empty(queue))
        wake_first(queue);
}

/* Something that one process holds at a time, even while it sleeps. Turns go in order. */
struct turn {
    bool taken;
    struct list waiters;
};

#define TURN(name) struct turn name = {false, {&(name).waiters, &(name).waiters}}

/* May sleep. */
static inline void turn_take(struct turn *turn)
{
    if (turn->taken)
        sleep_on(&turn->waiters);
    turn->taken = true;
}

static inline void turn_pass(struct turn *turn)
{
    turn->taken = !list_is_empty(&turn->waiters);
    if (turn->taken)
        wake_first(&turn->waiters);
}

/* Hands over a buffer of events, at the same cost whether or not anyone is watching. */
void host_send_events(const void *events, uint32_t size);
