/*
 * neighbours PART: ordinary programs that compete for 256 frames. Each part prints what it has
 * measured, and tests/kernel/test_claims.py judges that.
 */
#include <sched.h>
#include <signal.h>
#include <sys/resource.h>
#include <time.h>

#include "tests/glibc/report.h"

enum { FOR_EVER = 1000000000 };

static long milliseconds(clockid_t clock)
{
    struct timespec now;

    clock_gettime(clock, &now);
    return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static long real_ms(void)
{
    return milliseconds(CLOCK_MONOTONIC);
}

static long cpu_ms(void)
{
    return milliseconds(CLOCK_PROCESS_CPUTIME_ID);
}

static long major_faults(void)
{
    struct rusage usage;

    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_majflt;
}

static void touch(volatile char *memory, int pages)
{
    for (int offset = 0; offset < pages * PAGE; offset += 64)
        memory[offset]++;
}

/* Goes round PAGES pages of MEMORY until the process has had MS more of the CPU. */
static void work(char *memory, int pages, long ms)
{
    for (long until = cpu_ms() + ms; cpu_ms() < until;)
        touch(memory, pages);
}

/* Starts a job that goes round PAGES pages for MS of CPU time, and naps after each round. */
static pid_t start_job(int pages, long ms, long nap_ms)
{
    pid_t child = flush_and_fork();

    if (child > 0)
        return child;
    char *memory = map_pages(pages, ANONYMOUS);
    long last = real_ms(), longest = 0;

    while (cpu_ms() < ms) {
        touch(memory, pages);
        if (nap_ms > 0)
            usleep(nap_ms * 1000);
        long now = real_ms();

        longest = now - last > longest ? now - last : longest;
        last = now;
    }
    printf("standstill %ld\n", longest);
    exit(0);
}

/* Two long jobs do not fit beside a poller that uses all its pages whenever it wakes. */
static void bounce(void)
{
    pid_t poller = start_job(50, FOR_EVER, 200);
    pid_t first = start_job(105, 12000, 0), second = start_job(105, 12000, 0);

    wait_for(first);
    wait_for(second);
    kill(poller, SIGKILL);
}

/* Twenty short commands run beside a large job. Each maps all of memory and uses little of it. */
static void forker(void)
{
    pid_t busy = start_job(200, FOR_EVER, 0);

    sleep(1);
    long start = real_ms();

    for (int i = 0; i < 20; i++) {
        pid_t command = flush_and_fork();

        if (command == 0) {
            work(map_pages(256, ANONYMOUS), 40, 20);
            _exit(0);
        }
        wait_for(command);
    }
    printf("took %ld\n", real_ms() - start);
    kill(busy, SIGKILL);
}

/* A job naps for 1 ms after each 10 ms of its second of work. A busy job does not fit beside it. */
static void napper(void)
{
    pid_t busy = start_job(150, FOR_EVER, 0);
    char *memory = map_pages(150, ANONYMOUS);
    long start = real_ms();

    for (int step = 0; step < 100 && real_ms() - start < 30000; step++) {
        work(memory, 150, 10);
        usleep(1000);
    }
    printf("took %ld\n", real_ms() - start);
    kill(busy, SIGKILL);
}

/* Four pollers filled 50 pages each, once. The only job that is awake needs 100 frames. */
static void pollers(void)
{
    pid_t idlers[4];

    for (int i = 0; i < 4; i++) {
        idlers[i] = flush_and_fork();
        if (idlers[i] == 0)
            for (touch(map_pages(50, ANONYMOUS), 50);;)
                usleep(500000);
    }
    sleep(3);
    char *memory = map_pages(100, ANONYMOUS);
    long start = real_ms();

    for (int round = 0; round < 200; round++)
        touch(memory, 100);
    printf("took %ld\n", real_ms() - start);
    for (int i = 0; i < 4; i++)
        kill(idlers[i], SIGKILL);
}

static pid_t start_passing(volatile int *baton, int pages, int side)
{
    pid_t child = flush_and_fork();

    if (child > 0)
        return child;
    for (;; sched_yield()) {
        for (int page = 0; page < pages; page++)
            baton[(page * (PAGE / sizeof(int))) + 1]++;
        if (*baton % 2 == side)
            ++*baton;
    }
}

static void print_passes_in_a_second(const volatile int *baton)
{
    int before = *baton;

    sleep(1);
    printf("passes %d\n", *baton - before);
}

/* Two processes pass a baton over 150 shared pages, before and after a short job has come by. */
static void sharers(void)
{
    volatile int *baton = (int *)map_pages(150, MAP_SHARED | MAP_ANONYMOUS);
    pid_t first = start_passing(baton, 150, 0), second = start_passing(baton, 150, 1);

    sleep(1);
    print_passes_in_a_second(baton);
    wait_for(start_job(120, 1, 0));
    sleep(6);
    print_passes_in_a_second(baton);
    kill(first, SIGKILL);
    kill(second, SIGKILL);
}

/* A second of work in 110 pages of data and 30 of code. The test runs a thrasher beside it. */
static void textshare(void)
{
    char *memory = map_pages(110, ANONYMOUS);

    while (cpu_ms() < 1000) {
        touch(memory, 110);
        __asm__ volatile(".rept 30\n jmp 1f\n .skip 4096\n1:\n.endr");
    }
    printf("major_faults %ld\n", major_faults());
}

int main(int argc, char **argv)
{
    static const struct part parts[] = {
        {"bounce", bounce},   {"forker", forker},       {"napper", napper}, {"pollers", pollers},
        {"sharers", sharers}, {"textshare", textshare}, {NULL, NULL},
    };

    return run_part(parts, argc > 1 ? argv[1] : NULL);
}
