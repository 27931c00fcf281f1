/*
 * The exit statuses that are Clockhand's own, for the kernel, the shell, the simulator and the
 * launcher. The table in docs/command.md explains them to users, and the man page copies it.
 */
#pragma once

enum exit_status {
    EXIT_REFUSED = 2,      /* An option or an input file was wrong, and nothing was run. */
    EXIT_DEADLOCK = 123,   /* Every process was asleep, and nothing could ever wake one. */
    EXIT_TIMEOUT = 124,    /* The time limit passed. */
    EXIT_BROKEN = 125,     /* The kernel, the emulator or a write to a file failed. */
    EXIT_CANNOT_RUN = 126, /* The file is not a program that can run here. */
    EXIT_NOT_FOUND = 127,  /* There is no such program. */
};
