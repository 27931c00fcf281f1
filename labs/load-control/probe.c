/* probe KIND: tries load control in 64 frames, for `make grade`. */
#include "labs/probe.h"
#include "user/common/cycle.h"

/* A large job fits beside a small one, but two large ones do not fit. */
enum { LARGE = 38, SMALL = 4, WATCH_MS = 8000, GLANCE_MS = 20 };

/* Starts a child that uses PAGES pages until it is killed. */
static int start_job(uint32_t pages)
{
    int child = child_start();

    if (child == 0)
        for (struct cycle cycle = cycle_create(pages);;)
            cycle_visit(&cycle, pages);
    return child;
}

static struct process_info info_of(int job)
{
    struct process_info info = {0};

    process_info(job, &info);
    return info;
}

/* Returns what JOB had done before it was ended. */
static struct process_info end_job(int job)
{
    struct process_info info = info_of(job);

    kill(job, SIGKILL);
    waitpid(job, NULL, 0);
    return info;
}

static void turns(void)
{
    int jobs[] = {start_job(LARGE), start_job(LARGE), start_job(LARGE)};
    uint32_t least_ms = UINT32_MAX;

    sleep_ms(WATCH_MS);
    for (uint32_t i = 0; i < ARRAY_SIZE(jobs); i++)
        least_ms = MIN(least_ms, (uint32_t)info_of(jobs[i]).user_us / 1000);
    for (uint32_t i = 0; i < ARRAY_SIZE(jobs); i++)
        end_job(jobs[i]);
    EXPECT(least_ms >= WATCH_MS / 16, "each of 3 jobs to run for %u ms in %u, but one had %u",
           WATCH_MS / 16, WATCH_MS, least_ms);
}

static void small(void)
{
    int first = start_job(LARGE), job = start_job(SMALL), last = start_job(LARGE);

    sleep_ms(WATCH_MS / 2);
    uint32_t suspensions = end_job(job).counts.suspensions;

    EXPECT(end_job(first).counts.suspensions + end_job(last).counts.suspensions > 0,
           "a large job to be suspended");
    EXPECT(suspensions == 0, "the small job to be left alone, but it was suspended %u time%s",
           suspensions, plural(suspensions));
}

/* Memory becomes free early in a turn. */
static void room(void)
{
    int jobs[] = {start_job(LARGE), start_job(LARGE)};
    uint32_t waiter = 0;

    for (; info_of(jobs[waiter % 2]).activity != ACTIVITY_SUSPENDED; waiter++) {
        EXPECT(waiter < WATCH_MS / GLANCE_MS, "one of two large jobs to be suspended");
        sleep_ms(GLANCE_MS);
    }
    end_job(jobs[(waiter + 1) % 2]);
    sleep_ms(10 * GLANCE_MS);
    EXPECT(end_job(jobs[waiter % 2]).activity != ACTIVITY_SUSPENDED,
           "the suspended job to be resumed within %u ms of the other's end", 10 * GLANCE_MS);
}

static const struct kind kinds[] = {{"turns", turns}, {"small", small}, {"room", room}};

int main(int argc, char **argv)
{
    return probe(argc, argv, kinds, ARRAY_SIZE(kinds));
}
