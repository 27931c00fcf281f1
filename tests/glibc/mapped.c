/* Mapped files, mapped code, locks and advice. The parts before `cap` also pass on Linux. */
#include <semaphore.h>
#include <signal.h>
#include <sys/resource.h>
#include <time.h>

#include "tests/glibc/report.h"

static const char *own_path;

static int resident(char *memory, int pages)
{
    unsigned char flags[1024];
    int count = 0;

    EXPECT(mincore(memory, pages * PAGE, flags), 0);
    for (int page = 0; page < pages; page++)
        count += flags[page] & 1;
    return count;
}

static int new_file(int pages)
{
    int file = memfd_create("mapped", 0);

    EXPECT(ftruncate(file, pages * PAGE), 0);
    return file;
}

static char *map_file(int file, int pages, int protection, int flags)
{
    char *memory = mmap(NULL, pages * PAGE, protection, flags, file, 0);

    EXPECT(memory != MAP_FAILED, true);
    return memory;
}

static char byte_of(int file, int position)
{
    char byte;

    EXPECT(pread(file, &byte, 1, position), 1);
    return byte;
}

/* Pushes everything that is not locked out of a small memory. */
static void press(void)
{
    enum { PAGES = 200 };
    char *memory = map_pages(PAGES, ANONYMOUS);

    for (int round = 0; round < 2; round++)
        memset(memory, round + 1, PAGES * PAGE);
    munmap(memory, PAGES * PAGE);
}

/* A call that is given a page past the end of its file fails, and loses nothing. */
static void past_the_end(void)
{
    char *memory = map_file(new_file(1), 2, READ_WRITE, MAP_SHARED);
    int ends[2];

    EXPECT(pipe(ends) + write(ends[1], "kept", 4) + close(ends[1]), 4);
    EXPECT(read(ends[0], memory + PAGE, 4), -EFAULT);
    EXPECT(read(ends[0], memory, 4), 4);
    EXPECT(mlock(memory, 2 * PAGE), -ENOMEM);
    EXPECT(mlock(memory, PAGE), 0);
    EXPECT(mlock(edge_of_memory(), PAGE), -ENOMEM);
}

static sem_t *semaphores;

static void post_on_signal(int signal)
{
    (void)signal;
    sem_post(&semaphores[1]);
}

/* Two processes take turns. Each has the semaphores at its own address, and loses their page. */
static void take_turns(void)
{
    int file = new_file(2);
    sem_t *mine = semaphores = (sem_t *)(map_file(file, 2, READ_WRITE, MAP_SHARED) + PAGE);
    volatile int *count = (int *)(mine + 2);

    EXPECT(sem_init(&mine[0], true, 0) + sem_init(&mine[1], true, 0), 0);
    pid_t child = flush_and_fork();
    int self = child == 0;

    if (child == 0)
        mine = mmap(NULL, PAGE, READ_WRITE, MAP_SHARED, file, PAGE);
    else
        sem_post(&mine[0]);
    for (int turn = self; turn < 4; turn += 2) {
        EXPECT(sem_wait(&mine[self]), 0);
        press();
        EXPECT((*count)++, turn);
        EXPECT(sem_post(&mine[!self]), 0);
    }
    if (child == 0)
        _exit(0);
    EXPECT(wait_for(child), 0);

    struct timespec soon, now;

    clock_gettime(CLOCK_REALTIME, &soon);
    soon.tv_nsec = 999999999;
    EXPECT(sem_timedwait(&mine[1], &soon), -ETIMEDOUT);
    clock_gettime(CLOCK_REALTIME, &now);
    EXPECT(now.tv_sec - soon.tv_sec, 1);

    sigaction(SIGALRM, &(struct sigaction){.sa_handler = post_on_signal}, NULL);
    alarm(1);
    EXPECT(sem_wait(&mine[1]), -EINTR);
    EXPECT(sem_wait(&mine[1]), 0);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = post_on_signal, .sa_flags = SA_RESTART},
              NULL);
    alarm(1);
    EXPECT(sem_wait(&mine[1]), 0);
}

static void agree(void)
{
    int file = new_file(3);
    volatile char *shared = map_file(file, 4, READ_WRITE, MAP_SHARED);
    volatile char *private = map_file(file, 4, READ_WRITE, MAP_PRIVATE);

    shared[0] = 1;
    EXPECT(pwrite(file, "\2", 1, PAGE), 1);
    EXPECT(byte_of(file, 0) + shared[PAGE] + private[0] + private[PAGE], 6);
    private[0] = 9;
    shared[0] = shared[PAGE] = 3;
    press();
    EXPECT(byte_of(file, 0) * 100 + private[0] * 10 + private[PAGE], 393);
    EXPECT(pwrite(file, (char *)shared, PAGE, 2 * PAGE), PAGE);
    EXPECT(shared[2 * PAGE], 3);

    EXPECT(touch_in_child(shared + 3 * PAGE, false), 128 + SIGBUS);
    private[PAGE] = 7;
    EXPECT(ftruncate(file, 1), 0);
    EXPECT(touch_in_child(private + PAGE, false), 128 + SIGBUS);
    EXPECT(ftruncate(file, 4 * PAGE), 0);
    EXPECT(shared[0] + shared[PAGE] + private[PAGE] + shared[3 * PAGE], 3);
    close(file);
    press();
    EXPECT(shared[0], 3);
}

static int racing_file;

static void grow_again(int signal)
{
    (void)signal;
    EXPECT(ftruncate(racing_file, 64 * PAGE), 0);
}

/* Children wait for frames and for reads of pages that the parent cuts off meanwhile. */
static void race(void)
{
    racing_file = new_file(64);
    volatile int *words = (int *)map_file(racing_file, 64, READ_WRITE, MAP_SHARED);
    pid_t children[3];

    sigaction(SIGBUS, &(struct sigaction){.sa_handler = grow_again}, NULL);
    for (int child = 0; child < 3; child++) {
        if ((children[child] = flush_and_fork()) != 0)
            continue;
        for (int step = 0; step < 600; step++) {
            int page = step * (2 * child + 1) % 64;
            int word = words[page * PAGE / sizeof(int)];

            EXPECT(word == 0 || word == page, true);
            words[page * PAGE / sizeof(int)] = page;
        }
        _exit(0);
    }
    for (int step = 0; step < 60; step++) {
        usleep(3000);
        EXPECT(ftruncate(racing_file, step * 7 % 64 * PAGE), 0);
    }
    for (int child = 0; child < 3; child++)
        EXPECT(wait_for(children[child]), 0);
}

static int run_in_child(const char *code)
{
    pid_t child = flush_and_fork();

    if (child == 0)
        _exit(((int (*)(void))code)());
    return wait_for(child);
}

/* The code is `mov $42, %eax; ret`. It is written through one mapping and run from another. */
static void code(void)
{
    int file = new_file(1);
    char *writable = map_file(file, 1, READ_WRITE, MAP_SHARED);
    char *runnable = map_file(file, 1, PROT_READ | PROT_EXEC, MAP_SHARED);

    memcpy(writable, "\xb8\x2a\0\0\0\xc3", 7);
    EXPECT(runnable[1], 42);
    EXPECT(run_in_child(runnable), 42);
    press();
    writable[1] = 43;
    EXPECT(((int (*)(void))runnable)(), 43);

    char *moved =
        mremap(runnable, PAGE, PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, map_pages(1, ANONYMOUS));

    EXPECT(run_in_child(moved), 43);
    EXPECT(run_in_child(runnable), 128 + SIGSEGV);
    pid_t child = flush_and_fork();

    if (child == 0)
        _exit(munmap(moved, PAGE) == 0 ? run_in_child(moved) : 1);
    EXPECT(wait_for(child), 128 + SIGSEGV);
    EXPECT(((int (*)(void))moved)(), 43);
    EXPECT(mprotect(moved, PAGE, PROT_NONE), 0);
    EXPECT(run_in_child(moved), 128 + SIGSEGV);
    EXPECT(mprotect(moved, PAGE, PROT_READ | PROT_EXEC), 0);
    EXPECT(run_in_child(moved), 43);
}

static void flags(void)
{
    EXPECT(resident(map_pages(8, ANONYMOUS), 8), 0);
    EXPECT(resident(map_pages(8, ANONYMOUS | MAP_POPULATE), 8), 8);
    EXPECT(resident(map_pages(8, ANONYMOUS | MAP_LOCKED), 8), 8);
    EXPECT(mmap(NULL, 4 << 20, READ_WRITE, ANONYMOUS | MAP_HUGETLB, -1, 0), -ENOMEM);

    int file = open(own_path, O_RDONLY);
    volatile char *first = map_file(file, 1, PROT_READ, MAP_SHARED_VALIDATE);

    EXPECT(first[1], 'E');
    EXPECT(resident(map_file(file, 1, PROT_READ, MAP_PRIVATE), 1), 1);
    EXPECT(mmap(NULL, PAGE, PROT_READ, MAP_SHARED_VALIDATE | 0x200000, file, 0), -EOPNOTSUPP);

    char *room = map_pages(1024, ANONYMOUS), *top = room + 1023 * PAGE;

    munmap(room, 1024 * PAGE);
    EXPECT(mmap(top, PAGE, READ_WRITE, ANONYMOUS | MAP_FIXED | MAP_GROWSDOWN, -1, 0), top);
    EXPECT(touch_in_child(top - 1, true), 0);
}

static void advice(void)
{
    char *memory = map_pages(4, ANONYMOUS), *shared = map_pages(1, MAP_SHARED | MAP_ANONYMOUS);
    char *private = map_file(open(own_path, O_RDONLY), 1, READ_WRITE, MAP_PRIVATE);

    memory[0] = shared[0] = private[1] = 1;
    EXPECT(madvise(memory, 1, MADV_DONTNEED) | madvise(shared, 1, MADV_DONTNEED), 0);
    EXPECT(madvise(private, 1, MADV_DONTNEED), 0);
    EXPECT(resident(memory, 4), 0);
    EXPECT(memory[0] == 0 && shared[0] == 1 && private[1] == 'E', true);
    EXPECT(madvise(memory, 4 * PAGE, MADV_POPULATE_WRITE), 0);
    EXPECT(resident(memory, 4), 4);
    EXPECT(madvise(shared, PAGE, MADV_FREE), -EINVAL);
    EXPECT(madvise(memory, PAGE, 99), -EINVAL);
    EXPECT(madvise(memory + 1, PAGE, MADV_NORMAL), -EINVAL);
    EXPECT(madvise(UNMAPPED, PAGE, MADV_NORMAL), -ENOMEM);

    memory[0] = 5;
    EXPECT(madvise(memory, PAGE, MADV_WIPEONFORK) | madvise(memory + PAGE, 1, MADV_DONTFORK), 0);
    EXPECT(touch_in_child(memory + PAGE, false), 128 + SIGSEGV);
    pid_t child = flush_and_fork();

    if (child == 0)
        _exit(memory[0]);
    EXPECT(wait_for(child) + memory[0], 5);
    EXPECT(mlock(memory, 1), 0);
    EXPECT(madvise(memory, PAGE, MADV_DONTNEED), -EINVAL);
    EXPECT(msync(memory, PAGE, MS_INVALIDATE), -EBUSY);
    EXPECT(msync(memory, PAGE, MS_SYNC | MS_ASYNC), -EINVAL);
    EXPECT(mlock(UNMAPPED, 1), -ENOMEM);
    EXPECT(mlockall(MCL_ONFAULT), -EINVAL);
}

/* This runs in 64 frames. Locked pages stay, and the rest of the program still gets on. */
static void cap(void)
{
    enum { CAP = 48 };
    char *memory = map_pages(CAP + 1, ANONYMOUS);
    struct rlimit limit;

    EXPECT(getrlimit(RLIMIT_MEMLOCK, &limit) + limit.rlim_cur, CAP * PAGE);
    EXPECT(mlock(memory, (CAP + 1) * PAGE), -ENOMEM);
    EXPECT(mlockall(MCL_CURRENT), -ENOMEM);
    EXPECT(resident(memory, CAP + 1), 0);
    EXPECT(mlock(memory, (CAP - 2) * PAGE), 0);
    EXPECT(mlock2(memory + (CAP - 2) * PAGE, 2 * PAGE, MLOCK_ONFAULT), 0);
    EXPECT(mmap(NULL, PAGE, READ_WRITE, ANONYMOUS | MAP_LOCKED, -1, 0), -EAGAIN);
    memory[(CAP - 1) * PAGE] = 1;
    pid_t child = flush_and_fork();

    if (child == 0)
        _exit(mlock(memory, 1) == -1 ? memory[(CAP - 1) * PAGE] : 0); /* The cap is for everyone. */
    memory[0] = 1;
    press();
    EXPECT(wait_for(child), 1);
    EXPECT(resident(memory, CAP + 1), CAP - 1);
    EXPECT(munlockall(), 0);
    press();
    EXPECT(resident(memory, CAP + 1) < CAP / 2, true);
    EXPECT(mlock(memory, CAP * PAGE), 0);
}

static long major_faults(void)
{
    struct rusage usage;

    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_majflt;
}

/* With everything locked, a neighbour that thrashes cannot make this process wait for the disk. */
static void all(void)
{
    EXPECT(mlockall(MCL_CURRENT | MCL_FUTURE), 0);
    EXPECT(resident(map_pages(4, ANONYMOUS), 4), 4);
    long before = major_faults();
    pid_t child = flush_and_fork();

    if (child == 0) {
        memset(map_pages(900, ANONYMOUS), 1, 900 * PAGE);
        _exit(0);
    }
    EXPECT(wait_for(child), 0);
    sleep(5);
    printf("%.1f\n", strtod("2.5", NULL));
    EXPECT(major_faults(), before);
}

static long faults_to_read(char *memory, int pages, int hint)
{
    EXPECT(madvise(memory, pages * PAGE, MADV_PAGEOUT), 0);
    sleep(1);
    EXPECT(resident(memory, pages), 0);
    EXPECT(madvise(memory, pages * PAGE, hint), 0);
    long before = major_faults();

    for (int page = 0; page < pages; page++)
        EXPECT(memory[page * PAGE], 1);
    return major_faults() - before;
}

static void hints(void)
{
    char *memory = map_pages(64, ANONYMOUS);

    memset(memory, 1, 64 * PAGE);
    faults_to_read(memory, 64, MADV_NORMAL); /* This brings the code in. */
    EXPECT(faults_to_read(memory, 64, MADV_RANDOM), 64);
    EXPECT(faults_to_read(memory, 64, MADV_SEQUENTIAL) <= 5, true);
    EXPECT(faults_to_read(memory, 64, MADV_WILLNEED), 0);
}

/* The test counts the writes to the disk. */
static void sync_pages(void)
{
    char *shared = map_file(new_file(8), 8, READ_WRITE, MAP_SHARED);

    memset(shared, 1, 5 * PAGE);
    EXPECT(msync(shared, 8 * PAGE, MS_SYNC) | msync(shared, 8 * PAGE, MS_SYNC), 0);
    EXPECT(resident(shared, 8), 5);
}

/* Fills swap with a file, cuts it while the disk still writes its pages, and fills swap again. */
static void refill(void)
{
    enum { DIRTY = 20 };
    int file = new_file(DIRTY), pages = DIRTY;
    char *memory = map_file(file, DIRTY, READ_WRITE, MAP_SHARED);
    void *spare = mmap(NULL, 4 * DIRTY * PAGE, READ_WRITE, ANONYMOUS, -1, 0);

    EXPECT(spare != MAP_FAILED, true); /* Its slots are free, but promised. */
    while (ftruncate(file, (pages + 1) * PAGE) == 0)
        pages++;
    memset(memory, 1, DIRTY * PAGE);
    EXPECT(msync(memory, DIRTY * PAGE, MS_ASYNC), 0);
    EXPECT(ftruncate(file, 0), 0);
    EXPECT(ftruncate(file, pages * PAGE), 0);
    EXPECT(ftruncate(file, (pages + 1) * PAGE), -ENOSPC);
}

int main(int argc, char **argv)
{
    static const struct part parts[] = {
        {"agree", agree},     {"race", race},         {"code", code},        {"flags", flags},
        {"advice", advice},   {"cap", cap},           {"all", all},          {"hints", hints},
        {"sync", sync_pages}, {"past", past_the_end}, {"turns", take_turns}, {"refill", refill},
        {NULL, NULL}};

    own_path = argv[0];
    return run_part(parts, argv[argc - 1]);
}
