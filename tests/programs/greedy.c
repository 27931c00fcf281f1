/* greedy KIND: takes all it can of the kernel's memory or time, or lives beside one who does. */
#include "user/common/workload.h"

enum { TABLE_SPAN = 4 << 20, HUGE = 0x48000000, ANONYMOUS = MAP_PRIVATE | MAP_ANONYMOUS };

static void nap(int seconds, int milliseconds)
{
    nanosleep(&(struct timespec){seconds, milliseconds * 1000000}, NULL);
}

static char *map(uint32_t size, int protection)
{
    char *start = mmap(NULL, size, protection, ANONYMOUS, -1, 0);

    if (mmap_error(start))
        fail(STATUS_REFUSED, "greedy: mmap gave %d\n", mmap_error(start));
    return start;
}

/* Reading needs no swap, but each of these needs a page table. */
static void touch_sparsely(const volatile char *start, uint32_t size)
{
    for (uint32_t offset = 0; offset < size; offset += TABLE_SPAN)
        (void)start[offset];
}

/* Children hold what they inherit for a minute. */
static void fork_until_refused(void)
{
    int count = 0, pid;

    while ((pid = fork()) > 0)
        count++;
    if (pid < 0)
        printf("%d children, then %d\n", count, pid);
    nap(60, 0);
}

/* One child after another takes tables, until the kernel kills one. */
static void tables(void)
{
    char *start = map(HUGE, PROT_READ);

    for (int status, pid; waitpid(-1, &status, WNOHANG) <= 0 && (pid = fork()) >= 0; nap(0, 20)) {
        if (pid == 0) {
            touch_sparsely(start, HUGE);
            break;
        }
    }
    nap(60, 0);
}

/* Takes the very last of the kernel's memory with forks, which are refused and not killed. */
static void everything(void)
{
    char *start = map(HUGE, PROT_READ);

    for (int count = 0, pid; count < 27 && (pid = fork()) >= 0; count++) {
        if (pid == 0) {
            touch_sparsely(start, HUGE);
            nap(60, 0);
            return;
        }
    }
    nap(5, 0);
    fork_until_refused();
}

static void regions(void)
{
    uint32_t count = 0;
    char *start = map(HUGE, PROT_NONE);
    int error;

    while ((error = mprotect(start + 2 * count * PAGE_SIZE, PAGE_SIZE, PROT_READ)) == 0)
        count++;
    printf("%u regions, then %d\n", 2 * count, error);
    int pid = child_start();

    if (pid > 0)
        child_finish(pid);
}

/* Once the others have taken everything, it needs a few more tables. */
static void modest(void)
{
    char *start = map(16 * TABLE_SPAN, PROT_READ);

    nap(30, 0);
    touch_sparsely(start, 16 * TABLE_SPAN);
}

static void huge_calls(void)
{
    char *start = map(HUGE, PROT_READ);
    unsigned char *vector = (unsigned char *)map(HUGE / PAGE_SIZE, PROT_READ | PROT_WRITE);

    printf("%d ", mincore(start, HUGE, vector));
    printf("%d ", mprotect(start, HUGE, PROT_WRITE));
    printf("%d ", mmap_error(mremap(start, HUGE, UINT32_MAX / 2, MREMAP_MAYMOVE, NULL)) < 0);
    printf("%d ", mmap_error(mmap(NULL, UINT32_MAX, PROT_READ, ANONYMOUS, -1, 0)));
    printf("%d\n", munmap(start, HUGE));
}

/* The parent must get the CPU back, to kill the child long before it has written a gigabyte. */
static void huge_write(void)
{
    int pid = child_start(), status;

    if (pid == 0)
        exit(write(STDOUT_FILENO, map(HUGE, PROT_READ), HUGE) < 0);
    nap(0, 20);
    kill(pid, SIGKILL);
    exit(waitpid(pid, &status, 0) != pid || status != SIGKILL);
}

static const struct kind kinds[] = {
    {"processes", fork_until_refused},
    {"tables", tables},
    {"everything", everything},
    {"regions", regions},
    {"modest", modest},
    {"huge-calls", huge_calls},
    {"huge-write", huge_write},
};

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "greedy KIND");

    arguments_kind(&arguments, kinds, ARRAY_SIZE(kinds), "is not a kind")->run();
    return 0;
}
