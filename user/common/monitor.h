/* What ps, vmstat and top share. */
#pragma once

#include "user/common/arguments.h"

enum { US_PER_MS = 1000, US_PER_SECOND = 1000000 };

/* A serial terminal does not tell its size, so views fit the usual one. */
enum { SCREEN_COLUMNS = 80, SCREEN_LINES = 24 };

/* When to report, from the arguments [SECONDS [COUNT]]. */
struct schedule {
    struct timespec interval;
    uint32_t reports_left;
    bool ends_at_q; /* set this only after terminal_take_keys */
};

enum { UNTIL_STOPPED = 0 };

/* Reads all the arguments. Without COUNT, there are FALLBACK reports, or UNTIL_STOPPED. */
struct schedule monitor_schedule(struct arguments *arguments, uint32_t fallback);

/* Sleeps until the next report is due. False, at once, if there is none or q is pressed. */
bool monitor_wait(struct schedule *schedule);

/* Exits if the kernel is not Clockhand. */
void monitor_system(struct system_info *system);

/* Describes the process after PROCESS->pid, with its command fit to print. False if none is. */
bool monitor_next_process(struct process_info *process);

/* Prints FIGURES and COMMAND as a line. If it MUST_FIT the screen, a long command ends in dots. */
void monitor_print_row(const char *figures, char *command, bool must_fit);

const char *monitor_activity(const struct process_info *process);

/* PART * SCALE / WHOLE, rounded; 0 if WHOLE is. */
unsigned monitor_ratio(uint64_t part, uint64_t whole, uint32_t scale);
