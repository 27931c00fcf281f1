/* Lets a process wait for a change in a stream, but no longer than until a deadline. */
#pragma once

#include "lib/list.h"
#include "mm/base/services.h"

/* The processes in poll or select wait here. Any change in any pipe or the console wakes them. */
extern struct list pollers;

/*
 * Sleeps among WAITERS until they are woken or the clock reads DEADLINE. Returns false if the
 * process has been killed, or if the sleep was cut short.
 */
bool waiters_sleep(struct list *waiters, cycles_t deadline);
/* Wakes WAITERS and the pollers. Each must look again at what it waits for. Does not sleep. */
void waiters_wake(struct list *waiters);
