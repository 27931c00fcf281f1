/* What ps, vmstat and top share. */
#pragma once

#include "user/common/arguments.h"

enum { US_PER_MS = 1000, US_PER_SECOND = 1000000 };

/* When to report, from the arguments [SECONDS [COUNT]]. */
struct schedule {
    struct timespec interval;
    uint32_t reports_left;
};

enum { UNTIL_STOPPED = 0 };

/* Reads all the arguments. Without COUNT, there are FALLBACK reports, or UNTIL_STOPPED. */
struct schedule monitor_schedule(struct arguments *arguments, uint32_t fallback);

/* Sleeps until the next report is due. False, at once, if there is none. */
bool monitor_wait(struct schedule *schedule);

/* Exits if the kernel is not Clockhand. */
void monitor_system(struct system_info *system);

/* Describes the process after PROCESS->pid, with its command fit to print. False if none is. */
bool monitor_next_process(struct process_info *process);

const char *monitor_activity(const struct process_info *process);

/* PART * SCALE / WHOLE, rounded; 0 if WHOLE is. */
unsigned monitor_ratio(uint64_t part, uint64_t whole, uint32_t scale);
