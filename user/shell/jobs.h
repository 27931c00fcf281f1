/* The shell's children: starting them, waiting for them, and remembering the first to fail. */
#pragma once

#include "lib/abi/statuses.h"
#include "user/shell/parse.h"

enum { STATUS_SYNTAX = 2, STATUS_CANNOT_RUN = EXIT_CANNOT_RUN, STATUS_NOT_FOUND = EXIT_NOT_FOUND };

/* From now on, says when a job starts and ends. */
void jobs_announce(void);

/*
 * These fork a child, and return what fork does. They report a failure. A job, which is a COMMAND
 * or a copy of the line, runs while the shell goes on, and one that cannot start counts as failed.
 */
int jobs_fork_foreground(const char *name);
int jobs_fork_background(const struct command *command);
int jobs_fork_copy(void);

/* Prints the pid and command of each job that has not been collected, the oldest first. */
void jobs_list(void);

/* Waits for the foreground child PID, and returns the status that waitpid gave. */
int jobs_wait_for(int pid);

/* Collects the children that have ended, without waiting. */
void jobs_collect(void);

/* Waits until no child is left. False if Ctrl-C ends the wait. */
bool jobs_wait_all(void);

/* Of the jobs that have failed, the status of the one that started first; or 0. */
int jobs_first_failure(void);
