/* A line on the terminal that says how far a long job has come. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct progress {
    bool has_terminal, is_shown;
    double due; /* in seconds */
};

struct progress progress_start(void);
/* Cheap enough to call often. A negative SHARE is not known. */
void progress_show(struct progress *progress, uint64_t done, const char *what, double share);
void progress_end(const struct progress *progress);
