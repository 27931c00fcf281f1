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

/* Something that one process holds at a time, even while it sleeps. Waiters get it in order. */
struct lock {
    bool taken;
    struct list waiters;
};

#define LOCK(name) struct lock name = {false, {&(name).waiters, &(name).waiters}}

/* May sleep. */
static inline void lock_acquire(struct lock *lock)
{
    if (lock->taken)
        sleep_on(&lock->waiters);
    lock->taken = true;
}

static inline void lock_release(struct lock *lock)
{
    lock->taken = !list_is_empty(&lock->waiters);
    if (lock->taken)
        wake_first(&lock->waiters);
}

/*
 * If the claims exceed memory, suspends one process and evicts its pages. Returns whether it did.
 * The process may be the current one, which then stops when it leaves the kernel. Does not sleep.
 */
bool load_control_make_room(void);

/* Hands over a buffer of events, at the same cost whether or not anyone is watching. */
void host_send_events(const void *events, uint32_t size);
