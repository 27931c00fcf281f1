/* The shell's children. */
#include "user/shell/jobs.h"

#include "user/libc/libc.h"

enum { ANY_CHILD = -1 };

struct job {
    int pid;
    uint32_t number; /* in order of starting */
    struct job *next;
    char command[]; /* for jobs_list. A shell that runs copies lists none, so those have none */
};

static struct jobs {
    struct job *running; /* the newest first */
    uint32_t started;
    uint32_t failed_number;
    int failed_status;
    bool announced;
} jobs;

void jobs_announce(void)
{
    jobs.announced = true;
}

static void note_status(uint32_t number, int status)
{
    if (status != 0 && (jobs.failed_status == 0 || number < jobs.failed_number)) {
        jobs.failed_number = number;
        jobs.failed_status = status;
    }
}

static int report_fork(const char *name, int pid)
{
    if (pid < 0)
        dprintf(STDERR_FILENO, "sh: cannot fork for %s: %s\n", name, strerror(pid));
    return pid;
}

int jobs_fork_foreground(const char *name)
{
    int pid = report_fork(name, fork());

    if (pid == 0)
        jobs = (struct jobs){0}; /* they are the parent's */
    return pid;
}

/* The job gets room for SIZE bytes of its command. */
static int fork_job(const char *name, size_t size)
{
    struct job *job = malloc(sizeof(*job) + size);
    int pid = job ? jobs_fork_foreground(name) : report_fork(name, -ENOMEM);

    if (pid > 0) {
        *job = (struct job){pid, jobs.started++, jobs.running};
        jobs.running = job;
        if (jobs.announced)
            dprintf(STDERR_FILENO, "[pid %d] started\n", pid);
    } else if (pid < 0) {
        note_status(jobs.started++, STATUS_CANNOT_RUN);
        free(job);
    }
    return pid; // NOLINT(clang-analyzer-unix.Malloc): a child that freed JOB would copy its page
}

int jobs_fork_background(const struct command *command)
{
    int pid = fork_job(command->words, command->size);

    if (pid > 0) {
        char *text = memcpy(jobs.running->command, command->words, command->size);

        for (size_t at = 0; at + 1 < command->size; at++)
            if (text[at] == '\0')
                text[at] = ' ';
    }
    return pid;
}

int jobs_fork_copy(void)
{
    return fork_job("a copy of the line", 0);
}

static void list_from_oldest(const struct job *newest)
{
    if (!newest)
        return;
    list_from_oldest(newest->next);
    printf("[pid %d] %s\n", newest->pid, newest->command);
}

void jobs_list(void)
{
    list_from_oldest(jobs.running);
}

/* PID need not be a job: pid 1 also inherits every orphan. */
static void finish_job(int pid, int status)
{
    struct job **link = &jobs.running;

    while (*link && (*link)->pid != pid)
        link = &(*link)->next;
    struct job *job = *link;

    if (!job)
        return;
    if (jobs.announced)
        dprintf(STDERR_FILENO, "[pid %d] ended with status %d\n", pid, status);
    note_status(job->number, status);
    *link = job->next;
    free(job);
}

/* Collects one child, and returns what waitpid does. */
static int collect_one(int *wait_status, int options)
{
    int pid = waitpid(ANY_CHILD, wait_status, options);

    if (pid > 0)
        finish_job(pid, shell_status(*wait_status));
    return pid;
}

/* Collects children until waitpid gives none, and returns what it gave instead. */
static int collect_all(int options)
{
    int wait_status, result;

    do
        result = collect_one(&wait_status, options);
    while (result > 0);
    return result;
}

int jobs_wait_for(int pid)
{
    int wait_status = 0, ended;

    do
        ended = collect_one(&wait_status, 0);
    while (ended != pid && ended != -ECHILD);
    return wait_status;
}

void jobs_collect(void)
{
    if (jobs.running)
        collect_all(WNOHANG);
}

bool jobs_wait_all(void)
{
    return collect_all(0) != -EINTR;
}

int jobs_first_failure(void)
{
    return jobs.failed_status;
}
