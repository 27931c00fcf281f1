/* A line on the terminal that says how far a long job has come. */
#include "paging/progress.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define PERIOD     0.25
#define CLEAR_LINE "\033[K"

static double now(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

struct progress progress_start(void)
{
    return (struct progress){isatty(STDERR_FILENO), .due = now() + PERIOD};
}

/* The cursor goes back to the margin, so that a refusal, which is longer, covers the line. */
void progress_show(struct progress *progress, uint64_t done, const char *what, double share)
{
    if (!progress->has_terminal || now() < progress->due)
        return;
    progress->due = now() + PERIOD;
    progress->is_shown = true;
    fprintf(stderr, "%" PRIu64 " %s", done, what);
    if (share >= 0)
        fprintf(stderr, ", %.0f%%", 100 * share);
    fputs(CLEAR_LINE "\r", stderr);
}

void progress_end(const struct progress *progress)
{
    if (progress->is_shown)
        fputs(CLEAR_LINE, stderr);
}
