/*
 * What the kernel tells about itself: to programs such as ps and vmstat, and to the launcher.
 * Nothing here changes how memory is managed, and nothing here sleeps.
 */
#pragma once

#include "kernel/schedule/process.h"
#include "mm/fault.h"

/* Returns the time and memory that PROCESS has used so far, without those of its children. */
struct usage process_usage(const struct process *process);
/* Fills INFO with the counts of the whole machine. */
void info_describe_system(struct system_info *info);
/* Fills INFO with the counts of PROCESS, which may have ended. */
void info_describe_process(const struct process *process, struct process_info *info);

/* Records the events that say which program PROCESS has just started. */
void info_report_exec(const struct process *process);
/* Records that PROCESS has ended, and sends its final counts to the launcher. */
void info_report_exit(const struct process *process);

/* Records the time NOW, which is then the time of the events that follow. */
static inline void info_report_time(cycles_t now)
{
    event(EVENT_TIME, total_user_time, now, now >> 32);
}

/* Counts and records the page fault at ADDRESS that FRAME describes. */
static inline void info_report_fault(const struct trap_frame *frame, linear_t address)
{
    info_report_time(clock_now());
    event(EVENT_FAULT, address, frame->eip, frame->error);
}

/* Records how the current process's page fault ended. */
static inline void info_report_fault_done(enum fault_result result)
{
    event(EVENT_FAULT_DONE, result, current->d_space->working_set,
          current->d_space->i_space->working_set);
}
