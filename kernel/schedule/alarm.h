/* Lets a process sleep until a set time. kernel/timer.c rings the alarms that are due. */
#pragma once

#include "mm/base/services.h"

/*
 * Sleeps until the clock reads TIME, or until scheduler_wake wakes the process sooner. Returns
 * false if the process has been killed, or if the sleep was cut short.
 */
bool alarm_sleep_until(cycles_t time);
/* Returns the time of the earliest alarm or interval timer, or END_OF_TIME. Does not sleep. */
cycles_t alarm_next(void);
/* Wakes every process whose alarm is due by NOW, and rings the interval timers. Does not sleep. */
void alarm_ring(cycles_t now);
