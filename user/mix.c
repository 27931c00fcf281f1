/* mix SEED [together|apart [DIV]]: times random jobs. */
#include "lib/random.h"
#include "user/mixing/job.h"

enum { MOST_JOBS = 4, MOST_POLLERS = 4, SHORTEST_MS = 1500, LONGEST_MS = 4000 };

/* What a seed stands for. The sizes follow the machine's memory. */
struct mix {
    struct job jobs[MOST_JOBS], pollers[MOST_POLLERS];
    uint32_t job_count, poller_count;
    uint32_t oversize_pages; /* of an endless job that never fits, or 0 if there is none */
};

static uint32_t state;

static uint32_t between(uint32_t least, uint32_t most)
{
    return least + random_below(&state, most - least + 1);
}

static struct job draw_job(uint32_t frames, uint32_t divisor)
{
    struct job job = {.kind = between(0, JOB_KINDS - 1)};

    job.pages = between(frames / 8, frames * 4 / 5);
    job.work_ms = between(SHORTEST_MS, LONGEST_MS) / divisor;
    if (job.kind == JOB_PHASES)
        job.steps = between(2, 4);
    else
        job.steps = between(20, 120);
    job.nap_ms = between(1, 30);
    return job;
}

static struct mix draw_mix(uint32_t frames, uint32_t divisor)
{
    struct mix mix = {.job_count = between(2, MOST_JOBS)};

    for (uint32_t i = 0; i < mix.job_count; i++)
        mix.jobs[i] = draw_job(frames, divisor);
    mix.poller_count = between(0, MOST_POLLERS);
    for (uint32_t i = 0; i < mix.poller_count; i++) {
        mix.pollers[i].pages = between(2, frames / 5);
        mix.pollers[i].nap_ms = between(50, 800);
    }
    mix.oversize_pages = between(0, 3) == 0 ? between(frames * 9 / 8, frames * 2) : 0;
    return mix;
}

static int start(void (*run)(struct job *job), struct job *job)
{
    int pid = child_start();

    if (pid == 0) {
        run(job);
        exit(0);
    }
    return pid;
}

static void run_apart(struct mix *mix)
{
    for (uint32_t i = 0; i < mix->job_count; i++)
        child_finish(start(job_run, &mix->jobs[i]));
}

static void run_together(struct mix *mix, struct job *oversize)
{
    int jobs[MOST_JOBS], bystanders[MOST_POLLERS + 1];
    uint32_t count = 0;

    for (; count < mix->poller_count; count++)
        bystanders[count] = start(job_poll, &mix->pollers[count]);
    if (oversize->pages > 0)
        bystanders[count++] = start(job_run_for_ever, oversize);
    for (uint32_t i = 0; i < mix->job_count; i++)
        jobs[i] = start(job_run, &mix->jobs[i]);
    for (uint32_t i = 0; i < mix->job_count; i++)
        child_finish(jobs[i]);
    while (count > 0)
        kill(bystanders[--count], SIGKILL);
}

int main(int argc, char **argv)
{
    struct arguments arguments =
        arguments_start(argc, argv,
                        "mix SEED [together|apart [DIV=1]]\n"
                        "DIV divides each job's instructions: with --icount 6, give 8");
    struct system_info system;

    arguments_require(&arguments);
    state = arguments_number(&arguments, 1, 0, UINT32_MAX);
    bool apart = !arguments_take(&arguments, "together") && arguments_take(&arguments, "apart");
    uint32_t divisor = arguments_number(&arguments, 1, 1, 128);

    arguments_end(&arguments);
    if (system_info(&system) < 0)
        fail(STATUS_REFUSED, "mix: this kernel does not say how many frames it has\n");

    /* The jobs leave their results in their descriptions, so those lie in shared memory. */
    struct results {
        struct mix mix;
        struct job oversize;
    } *shared = (struct results *)pages_share(1);
    struct mix *mix = &shared->mix;
    uint32_t started_at = job_now_ms();

    *mix = draw_mix(system.frames, divisor);
    shared->oversize.pages = mix->oversize_pages;
    if (apart)
        run_apart(mix);
    else
        run_together(mix, &shared->oversize);

    printf("mix: %u jobs took %u ms\n", mix->job_count, job_now_ms() - started_at);
    for (const struct job *job = mix->jobs; job < mix->jobs + mix->job_count; job++)
        printf("job: %s, %u pages, stood still for at most %u ms\n", job_kind_name(job->kind),
               job->pages, job->longest_standstill_ms);
    if (!apart)
        printf("pollers: %u\n", mix->poller_count);
    if (!apart && mix->oversize_pages > 0)
        printf("oversize: %u pages, %u visits\n", mix->oversize_pages, shared->oversize.visits);
    return 0;
}
