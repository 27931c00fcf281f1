/* Runs each kind of job, and measures for how long it stands still. */
#include "user/mixing/job.h"

#include "user/common/cycle.h"

enum { CODE_PAGES = 80, VISITS_BETWEEN_LOOKS = 8 };

/* When this process last saw itself make progress. */
static uint32_t last_progress_ms;

uint32_t job_now_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.seconds * 1000 + now.nanoseconds / 1000000;
}

struct page *pages_share(uint32_t count)
{
    struct page *pages =
        mmap(NULL, count * PAGE_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);

    if (mmap_error(pages))
        fail(STATUS_REFUSED, "pid %d: no memory for %u shared pages\n", getpid(), count);
    return pages;
}

static void note_progress(struct job *job)
{
    uint32_t now = job_now_ms();

    job->longest_standstill_ms = MAX(job->longest_standstill_ms, now - last_progress_ms);
    last_progress_ms = now;
}

static void nap(uint32_t ms)
{
    nanosleep(&(struct timespec){0, (int32_t)(ms * 1000000)}, NULL);
    last_progress_ms += ms;
}

static uint32_t visits_in_a_step(const struct job *job)
{
    return steps_in(job->work_ms, 0, VISIT_COST) / job->steps;
}

static void visit(struct job *job, struct cycle *cycle, uint32_t visits)
{
    for (uint32_t done = 0; done < visits; done += VISITS_BETWEEN_LOOKS) {
        cycle_visit(cycle, VISITS_BETWEEN_LOOKS);
        note_progress(job);
    }
}

/* Does what cycle_create does, and counts each page that it fills as progress. */
static struct cycle fill(struct job *job, uint32_t count)
{
    struct cycle cycle = {.pages = pages_allocate(count), .count = count, .pid = getpid()};

    for (uint32_t index = 0; index < count; index++) {
        page_fill(&cycle.pages[index], cycle_stamp(&cycle, index));
        note_progress(job);
    }
    return cycle;
}

/* Runs one instruction in each of the last COUNT pages of a long piece of code. */
static void run_code(uint32_t count)
{
    __asm__ volatile("lea 2f, %%eax\n"
                     "sub %0, %%eax\n"
                     "jmp *%%eax\n"
                     ".rept %c1\n"
                     "    .byte 0xe9\n" /* a jump to the next page */
                     "    .long %c2 - 5\n"
                     "    .skip %c2 - 5\n"
                     ".endr\n"
                     "2:"
                     :
                     : "r"(count * PAGE_SIZE), "i"(CODE_PAGES), "i"(PAGE_SIZE)
                     : "eax");
}

static void run_busy(struct job *job)
{
    struct cycle cycle = fill(job, job->pages);

    for (uint32_t step = 0; step < job->steps; step++) {
        visit(job, &cycle, visits_in_a_step(job));
        if (job->kind == JOB_NAPPING)
            nap(job->nap_ms);
    }
}

static void run_much_code(struct job *job)
{
    uint32_t code_pages = MIN(job->pages * 3 / 4, (uint32_t)CODE_PAGES);
    struct cycle cycle = fill(job, job->pages - code_pages);

    for (uint32_t done = 0; done < visits_in_a_step(job) * job->steps;
         done += VISITS_BETWEEN_LOOKS) {
        visit(job, &cycle, VISITS_BETWEEN_LOOKS);
        run_code(code_pages);
    }
}

static void run_phases(struct job *job)
{
    for (uint32_t step = 0; step < job->steps; step++) {
        struct cycle cycle = fill(job, job->pages);

        visit(job, &cycle, visits_in_a_step(job));
    }
}

/* Each of the two processes checks and rewrites its own half of every page. */
static void run_sharing(struct job *job)
{
    struct page *pages = pages_share(job->pages);
    int partner = child_start();
    uint32_t first_word = partner ? 0 : PAGE_WORDS / 2;

    for (uint32_t done = 0; done < visits_in_a_step(job) * job->steps; done++) {
        volatile uint32_t *word = &pages[done % job->pages].words[first_word];
        uint32_t round = done / job->pages;

        for (volatile uint32_t *end = word + PAGE_WORDS / 2; word < end; word++) {
            word_check(word, round);
            *word = round + 1;
        }
        if (done % VISITS_BETWEEN_LOOKS == 0)
            note_progress(job);
    }
    if (partner)
        child_finish(partner);
}

static void run_forking(struct job *job)
{
    for (uint32_t step = 0; step < job->steps; step++) {
        int command = child_start();

        if (command == 0) {
            struct cycle cycle = fill(job, job->pages / 2);

            visit(job, &cycle, visits_in_a_step(job));
            exit(0);
        }
        child_finish(command);
        last_progress_ms = job_now_ms();
    }
}

static const struct {
    const char *name;
    void (*run)(struct job *job);
} job_kinds[JOB_KINDS] = {
    [JOB_BUSY] = {"busy", run_busy},          [JOB_CODE] = {"code", run_much_code},
    [JOB_NAPPING] = {"napping", run_busy},    [JOB_PHASES] = {"phases", run_phases},
    [JOB_SHARING] = {"sharing", run_sharing}, [JOB_FORKING] = {"forking", run_forking},
};

const char *job_kind_name(enum job_kind kind)
{
    return job_kinds[kind].name;
}

void job_run(struct job *job)
{
    last_progress_ms = job_now_ms();
    job_kinds[job->kind].run(job);
}

void job_poll(struct job *job)
{
    struct cycle cycle = cycle_create(job->pages);

    for (;;) {
        page_check(&cycle.pages[0], cycle_stamp(&cycle, 0));
        nap(job->nap_ms);
    }
}

void job_run_for_ever(struct job *job)
{
    struct page *pages = pages_allocate(job->pages);

    for (;; job->visits++) {
        volatile uint32_t *word = pages[job->visits % job->pages].words;

        word_touch(word, true, job->visits / job->pages, job->visits / job->pages + 1);
    }
}
