/* lengthy KIND: gives the kernel much to do in one system call, and reports what others notice. */
#include "user/common/workload.h"

enum { MIB = 1 << 20, MOST_CHILDREN = 1000 };

struct piece {
    const void *start;
    size_t size;
};

static void nap(int milliseconds)
{
    nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000}, NULL);
}

static int now_ms(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.seconds * 1000 + time.nanoseconds / 1000000;
}

static char *map(uint32_t size, int protection, int flags)
{
    char *start = mmap(NULL, size, protection, flags | MAP_ANONYMOUS, -1, 0);

    if (mmap_error(start))
        fail(STATUS_REFUSED, "lengthy: mmap gave %d\n", mmap_error(start));
    return start;
}

static char *map_and_touch(uint32_t pages, int flags)
{
    char *start = map(pages * PAGE_SIZE, PROT_READ | PROT_WRITE, flags);

    for (uint32_t page = 0; page < pages; page++)
        start[page * PAGE_SIZE] = 1;
    return start;
}

/* Fills a megabyte, or a quarter of one, in the system call of that NUMBER. It needs `big`. */
static int fill(int number)
{
    enum { PIECES = 256, SPAN = 1024 * MIB };
    static struct piece pieces[PIECES];
    char *memory = map(MIB, PROT_READ | PROT_WRITE, MAP_PRIVATE);
    int file = open("big", O_RDONLY);

    for (int i = 0; i < PIECES; i++)
        pieces[i] = (struct piece){memory + i * PAGE_SIZE, PAGE_SIZE};
    switch (number) {
    case SYS_READV:
        return syscall(number, file, pieces, PIECES);
    case SYS_GETRANDOM:
        return syscall(number, memory, MIB, 0);
    case SYS_MINCORE:
        return syscall(number, map(SPAN, PROT_NONE, MAP_PRIVATE), SPAN, memory);
    default:
        return syscall(number, file, memory, MIB);
    }
}

/* For each call, prints a child's status and how many milliseconds it outlived its SIGKILL. */
static void killed(void)
{
    static const int calls[] = {SYS_READ, SYS_PREAD64, SYS_READV, SYS_GETRANDOM, SYS_MINCORE};

    for (size_t i = 0; i < ARRAY_SIZE(calls); i++) {
        int status, pid = fork();

        if (pid == 0)
            exit(fill(calls[i]) < 0);
        nap(200);
        int killed_at = now_ms();

        kill(pid, SIGKILL);
        waitpid(pid, &status, 0);
        printf("%d %d\n", shell_status(status), now_ms() - killed_at);
    }
}

/* A policy hears of each of these pages in one fork, and again in one tick. */
static void many_pages(void)
{
    enum { PAGES = 3000 };
    volatile char *pages = map_and_touch(PAGES, MAP_PRIVATE);

    if (fork() == 0)
        exit(0);
    waitpid(-1, NULL, 0);
    for (int page = 0; page < PAGES; page++)
        (void)pages[page * PAGE_SIZE];
    for (int until = now_ms() + 100; now_ms() < until;)
        continue;
}

/* Forks sleepers until it is refused or has enough, and ends them. Returns how many there were. */
static int crowd(void)
{
    static int pids[MOST_CHILDREN];
    int count = 0;

    for (; count < MOST_CHILDREN && (pids[count] = fork()) >= 0; count++)
        if (pids[count] == 0)
            nap(INT32_MAX);
    for (int i = 0; i < count; i++)
        kill(pids[i], SIGKILL);
    while (waitpid(-1, NULL, 0) > 0)
        continue;
    return count;
}

/* The first crowd uses up the kernel's memory on mappings. The second needs it for other things. */
static void crowds(void)
{
    enum { PAGES = 8000 };
    char *shared = map_and_touch(PAGES, MAP_SHARED);
    int sharers = crowd();

    munmap(shared, PAGES * PAGE_SIZE);
    printf("%d %d\n", sharers, crowd());
}

/* The second piece has to be read from the disk, and meanwhile a child writes. */
static void pieces_apart(void)
{
    const char *from_disk = mmap(NULL, PAGE_SIZE, PROT_READ, MAP_PRIVATE, open("big", O_RDONLY), 0);
    volatile char *has_begun = map(PAGE_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED);
    struct piece pieces[] = {{"<", 1}, {from_disk, 1}, {">", 1}};

    write(STDOUT_FILENO, "[", 1);
    if (fork() == 0) {
        while (!*has_begun)
            nap(1);
        exit(write(STDOUT_FILENO, "child", 5) < 0);
    }
    nap(500);
    *has_begun = true;
    syscall(SYS_WRITEV, STDOUT_FILENO, pieces, ARRAY_SIZE(pieces));
    waitpid(-1, NULL, 0);
}

int main(int argc, char **argv)
{
    const char *kind = argc == 2 ? argv[1] : "";

    if (strcmp(kind, "killed") == 0)
        killed();
    else if (strcmp(kind, "pages") == 0)
        many_pages();
    else if (strcmp(kind, "crowds") == 0)
        crowds();
    else if (strcmp(kind, "pieces") == 0)
        pieces_apart();
    else
        return 2;
    return 0;
}
