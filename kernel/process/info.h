/* What the kernel tells of itself: to ps and vmstat, and to the launcher. */
#pragma once

#include "kernel/trap.h"

void info_describe_system(struct system_info *info);
void info_describe_process(const struct process *process, struct process_info *info);

void info_report_exec(const struct process *process);
void info_report_exit(const struct process *process);

/* Dates the events that follow. */
static inline void info_note_time(cycles_t now)
{
    event(EVENT_TIME, total_user_time, now, now >> 32);
}
