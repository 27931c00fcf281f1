/* What happens at a set time: the disk finishes, a sleeper wakes, the page-out daemon runs. */
#pragma once

#include "mm/base/services.h"

/* False if the process was killed or interrupted first. */
bool alarm_sleep_until(cycles_t time);
/* When something will next happen that could make a process runnable, or END_OF_TIME. */
cycles_t alarm_next(void);
/* Does all that is due by NOW. Does not sleep. */
void alarm_ring(cycles_t now);
