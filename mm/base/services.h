/*
 * All that mm/ needs from the kernel above it. mm/ knows address spaces, and not processes, so it
 * calls up to the kernel only through this header.
 */
#pragma once

#include <stdint.h>

#include "lib/list.h"

/* A reading of the kernel's clock, or a length of time, in CPU cycles. */
typedef uint64_t cycles_t;

#define END_OF_TIME UINT64_MAX

extern uint32_t cycles_per_ms;

/* Returns the reading of the kernel's clock. Does not sleep. */
cycles_t clock_now(void);

/*
 * Puts the current process to sleep until someone wakes QUEUE. Other processes run in the meantime,
 * so whatever the caller saw before may have changed.
 */
void sleep_on(struct list *queue);
/* Wakes the process that has slept longest on QUEUE, which must not be empty. Does not sleep. */
void wake_first(struct list *queue);

static inline void wake_all(struct list *queue)
{
    while (!list_is_empty(queue))
        wake_first(queue);
}

/*
 * One process at a time holds a lock, even while it sleeps. Waiters get it in the order they came.
 */
struct lock {
    bool taken;
    struct list waiters;
};

#define LOCK(name) struct lock name = {false, {&(name).waiters, &(name).waiters}}

/* Takes LOCK. Sleeps while another process holds it. */
static inline void lock_acquire(struct lock *lock)
{
    if (lock->taken)
        sleep_on(&lock->waiters);
    lock->taken = true;
}

/* Hands LOCK straight to the first waiter, so that nobody can take it in between. */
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

/* Hands a buffer of events to the host. The cost is the same whether or not anyone is watching. */
void host_send_events(const void *events, uint32_t size);
