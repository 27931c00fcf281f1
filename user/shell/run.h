/* Runs lines of commands. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdnoreturn.h>

struct shell {
    bool interactive;
    bool interrupted; /* Ctrl-C has ended a command of this line */
    int status;       /* of the last foreground command */
};

/* Runs the commands of LINE. If it has an error, reports it, runs nothing and returns false. */
bool run_line(struct shell *shell, const char *line);

/* Starts COPIES jobs, each of which runs LINE. */
void run_copies(struct shell *shell, const char *line, uint32_t copies);

/* Ends the shell. Unless it is interactive, it waits for its jobs first. */
noreturn void run_exit(const struct shell *shell);
