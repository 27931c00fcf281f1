/* forkbomb [MOST]: forks until refused, then cleans up. */
#include "user/common/workload.h"

enum { MOST_CHILDREN = 100000, NAP_SECONDS = 3600 };

struct child {
    int pid;
    struct child *next;
};

/* An orphan leaves when it next wakes, so that killing the parent does not hold up a run. */
static noreturn void sleep_under(int parent)
{
    while (getppid() == parent)
        nanosleep(&(struct timespec){.seconds = NAP_SECONDS}, NULL);
    exit(0);
}

/* Puts a new child at the front of *CHILDREN. Returns 0 or a negated error. */
static int add_child(struct child **children)
{
    struct child *child = malloc(sizeof(*child));
    int parent = getpid(), pid = child ? fork() : -ENOMEM;

    if (pid == 0)
        sleep_under(parent);
    if (pid < 0) {
        free(child);
        return pid;
    }
    *child = (struct child){pid, *children};
    *children = child;
    return 0;
}

static void end_child(int pid)
{
    int status;

    if (kill(pid, SIGKILL) < 0 || waitpid(pid, &status, 0) != pid || status != SIGKILL)
        fail(1, "forkbomb: child %d did not die of SIGKILL\n", pid);
}

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "forkbomb [MOST=100000]");
    uint32_t most = arguments_number(&arguments, MOST_CHILDREN, 1, MOST_CHILDREN), count = 0;
    struct child *children = NULL;
    int error = 0;

    arguments_end(&arguments);
    while (count < most && (error = add_child(&children)) == 0)
        count++;
    for (const struct child *child = children; child; child = child->next)
        end_child(child->pid);
    printf("forkbomb: %u child%s, then %s\n", count, count == 1 ? "" : "ren",
           error ? strerror(error) : "no refusal");
    exit(0);
}
