/* paging KIND: aims at one classic mistake, or one awkward moment. Exits with 0 if all is well. */
#include "lib/abi/memory_calls.h"
#include "user/common/workload.h"

enum { PAGES = 40, READ_WRITE = PROT_READ | PROT_WRITE };

#define REQUIRE(holds) ((holds) ? (void)0 : fail(1, "paging: line %d: %s\n", __LINE__, #holds))

static struct page *map(uint32_t count, int sharing)
{
    struct page *pages = mmap(NULL, count * PAGE_SIZE, READ_WRITE, sharing | MAP_ANONYMOUS, -1, 0);

    if (mmap_error(pages))
        exit(STATUS_REFUSED);
    return pages;
}

static struct page *fill(struct page *pages, uint32_t count, uint32_t stamp)
{
    for (uint32_t i = 0; i < count; i++)
        page_fill(&pages[i], stamp);
    return pages;
}

static void check(const struct page *pages, uint32_t count, uint32_t stamp)
{
    for (uint32_t i = 0; i < count; i++)
        page_check(&pages[i], stamp);
}

static void nap(uint32_t microseconds)
{
    nanosleep(&(struct timespec){.nanoseconds = microseconds * 1000}, NULL);
}

/* A write that the TLB lets through must not outlive the right to it. */
static void protect(void)
{
    struct page *page = fill(map(1, MAP_PRIVATE), 1, 1);
    int pid = child_start();

    if (pid == 0) {
        check(page, 1, 1);
        exit(0);
    }
    fill(page, 1, 2);
    child_finish(pid);
    REQUIRE(syscall(SYS_UNAME, page) == 0 && mprotect(page, PAGE_SIZE, PROT_READ) == 0);
    REQUIRE(syscall(SYS_UNAME, page) == -EFAULT);
}

/* Under lru, a page that is read between any two faults never leaves. */
static void reread(void)
{
    struct page *hot = map(1, MAP_PRIVATE), *cold = map(4 * PAGES, MAP_PRIVATE);
    unsigned char resident;

    for (uint32_t i = 0; i < 4 * PAGES; i++) {
        (void)hot->words[0];
        (void)cold[i].words[0];
        REQUIRE(mincore(hot, PAGE_SIZE, &resident) == 0 && resident);
    }
}

/* A few pages are written all the time, while the hand clears their bits and cleans them. */
static void rewrite(void)
{
    struct page *hot = map(4, MAP_PRIVATE), *cold = map(PAGES, MAP_PRIVATE);

    for (uint32_t round = 1; round < 400; round++) {
        for (uint32_t i = 0; i < 4; i++)
            word_check(&hot[i].words[0], round - 1), hot[i].words[0] = round;
        for (uint32_t i = 0; i < (round % 16 ? 1 : PAGES); i++)
            (void)cold[(round + i) % PAGES].words[0];
    }
}

/* Under fifo, with clusters of 8: the last page of one is stored to while it waits for the disk. */
static void write_behind(void)
{
    struct page *pages = (struct page *)ROUND_UP((uintptr_t)map(16, MAP_PRIVATE), 8 * PAGE_SIZE);
    struct page *zeros = map(2 * PAGES, MAP_PRIVATE); /* whose faults need no disk */
    unsigned char resident = 1;

    fill(pages, 8, 1);
    for (uint32_t i = 0; resident; i++) {
        (void)zeros[i].words[0];
        REQUIRE(mincore(pages, PAGE_SIZE, &resident) == 0);
    }
    fill(&pages[7], 1, 2);
    REQUIRE(mprotect(&pages[7], PAGE_SIZE, PROT_READ) == 0); /* so that the kernel reads M now */
    nap(100000);
    fill(zeros, 2 * PAGES, 3);
    check(&pages[7], 1, 2);
}

/* Only every other page is written, so a neighbour's M bit says the wrong thing. */
static void alternate(void)
{
    struct page *pages = map(2 * PAGES, MAP_PRIVATE);

    for (uint32_t round = 0; round < 3; round++) {
        for (uint32_t i = 0; i < 2 * PAGES; i++) {
            word_check(&pages[i].words[0], i % 2 ? round : 0);
            if (i % 2)
                pages[i].words[0] = round + 1;
        }
    }
}

static void kernel_write(void)
{
    struct page *page = fill(map(1, MAP_PRIVATE), 1, 1);
    int pid = child_start();

    if (pid == 0)
        exit(syscall(SYS_UNAME, page) != 0 || strcmp((char *)page, "Linux") != 0);
    child_finish(pid);
    check(page, 1, 1);
}

static void fork_twice(void)
{
    struct page *page = fill(map(1, MAP_PRIVATE), 1, 1);

    for (int forks = 0; forks < 2; forks++) {
        int pid = child_start();

        if (pid == 0) {
            check(fill(page, 1, 2), 1, 2);
            exit(0);
        }
        child_finish(pid);
    }
    check(page, 1, 1);
    check(fill(page, 1, 3), 1, 3);
}

static void first_touch_of_stack(void)
{
    char *far_below = (char *)__builtin_frame_address(0) - 100 * PAGE_SIZE;

    REQUIRE(syscall(SYS_UNAME, far_below) == 0 && strcmp(far_below, "Linux") == 0);
}

static void first_touch_of_zeros(void)
{
    char *across = (char *)(map(2, MAP_PRIVATE) + 1) - 2;

    REQUIRE(syscall(SYS_UNAME, across) == 0 && strcmp(across, "Linux") == 0);
}

static void first_touch_of_swapped(void)
{
    char *name = memcpy(map(1, MAP_PRIVATE), "sh", sizeof("sh"));
    unsigned char resident = 1;

    for (uint32_t stamp = 0; resident; stamp++) {
        fill(map(4, MAP_PRIVATE), 4, stamp);
        REQUIRE(mincore(name, PAGE_SIZE, &resident) == 0);
    }
    REQUIRE(access(name, 0) == 0);
}

/* Both fault on each swapped page of shared memory at once. Each must see the other's write. */
static void same_page(void)
{
    struct page *pages = map(PAGES, MAP_SHARED);

    for (uint32_t i = 0; i < PAGES; i++)
        pages[i].words[0] = 1;
    /* The pages go to swap even if frames are free, so that a second read would find a frame. */
    REQUIRE(syscall(SYS_MADVISE, pages, PAGES * PAGE_SIZE, MADV_PAGEOUT) == 0);
    nap(500000);
    int pid = child_start();

    for (uint32_t i = 0; i < PAGES; i++)
        __atomic_fetch_add(&pages[i].words[0], 1, __ATOMIC_SEQ_CST);
    if (pid == 0)
        exit(0);
    child_finish(pid);
    for (uint32_t i = 0; i < PAGES; i++)
        word_check(&pages[i].words[0], 3);
}

/* Parent and child keep different things at the same addresses. */
static void same_address(void)
{
    struct page *pages = map(PAGES, MAP_PRIVATE);
    int pid = child_start();

    check(fill(pages, PAGES, pid), PAGES, pid);
    if (pid > 0)
        child_finish(pid);
}

/* Reads, writes, forks and execs for ever, so that any moment is an awkward one to be killed at. */
/* Children that wait for their turn must not pile up until all of swap is promised. */
static bool are_few_processes(void)
{
    struct system_info system;

    return system_info(&system) == 0 && system.processes < 16;
}

static noreturn void churn(struct page *inherited, struct page *shared)
{
    for (uint32_t round = 0;; round++) {
        page_fill(&inherited[round % PAGES], round);
        __atomic_fetch_add(&shared[round % PAGES].words[0], 0, __ATOMIC_SEQ_CST);
        if (round % 5 == 0 && are_few_processes() && fork() == 0)
            exit(execve("true", NULL, NULL));
    }
}

/* Prints, for each child, the enum process_activity in which the signal found it. */
static void killed(void)
{
    struct page *own = fill(map(PAGES, MAP_PRIVATE), PAGES, 1);
    struct page *shared = fill(map(PAGES, MAP_SHARED), PAGES, 2);

    for (uint32_t round = 0; round < 40; round++) {
        int pids[3], status;
        struct process_info info;

        for (uint32_t i = 0; i < ARRAY_SIZE(pids); i++)
            if ((pids[i] = child_start()) == 0)
                churn(own, shared);
        nap(round * round * 150);
        for (uint32_t i = 0; i < ARRAY_SIZE(pids); i++) {
            REQUIRE(process_info(pids[i], &info) == 0 && kill(pids[i], SIGKILL) == 0);
            printf("%u ", info.activity);
        }
        for (uint32_t i = 0; i < ARRAY_SIZE(pids); i++)
            REQUIRE(waitpid(pids[i], &status, 0) == pids[i] && status == SIGKILL);
        check(own, PAGES, 1);
        check(shared, PAGES, 2);
    }
}

/* Takes every page that swap can promise, and goes on using them all. */
static void fill_swap(void)
{
    struct page *pages = brk(NULL);
    uint32_t count = 0;

    while (brk(pages + count + 1) == pages + count + 1)
        count++;
    REQUIRE(fork() == -ENOMEM && execve("true", NULL, NULL) == -ENOMEM);
    REQUIRE(mmap_error(mmap(NULL, 1, READ_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0)) == -ENOMEM);
    for (uint32_t stamp = 1; stamp < 4; stamp++)
        check(fill(pages, count, stamp), count, stamp);
    printf("%u\n", count);
}

/* Gives back pages whose writes still hold their slots, and dirties as many new ones. */
static void outrun_the_disk(void)
{
    enum { MOST_OF_SWAP = 210 };
    struct page *pages = brk(NULL);
    struct system_info info;
    bool ran_out = false;

    for (uint32_t stamp = 1; stamp < 5; stamp++) {
        REQUIRE(brk(pages) == pages);
        for (uint32_t i = 0; i < MOST_OF_SWAP; i++) {
            REQUIRE(brk(pages + i + 1) == pages + i + 1 && system_info(&info) == 0);
            page_fill(&pages[i], stamp);
            ran_out |= info.free_slots == 0;
        }
    }
    check(pages, MOST_OF_SWAP, 4);
    printf("%s", ran_out ? "ran out" : "");
}

static void grow_stack_in_full_swap(void)
{
    fill_swap();
    *((volatile char *)__builtin_frame_address(0) - 100 * PAGE_SIZE) = 1;
}

/* Makes each kind of kernel allocation, in few in all, and bears being refused any. */
static void allocate(void)
{
    struct page *own = fill(map(4, MAP_PRIVATE), 2, 1), *shared = fill(map(1, MAP_SHARED), 1, 2);
    void *far = (void *)0x20000000;

    mprotect(own + 1, PAGE_SIZE, PROT_READ);
    if (mremap(own + 2, PAGE_SIZE, 2 * PAGE_SIZE, MREMAP_MAYMOVE | MREMAP_FIXED, far) == far)
        check(fill(far, 1, 3), 1, 3);
    int pid = fork(), status = 0;

    if (pid == 0)
        exit(execve("true", NULL, NULL) != -ENOMEM);
    REQUIRE(pid > 0 ? waitpid(pid, &status, 0) == pid : pid == -ENOMEM || pid == -EAGAIN);
    REQUIRE(status == 0 || status == SIGKILL);
    check(own, 2, 1);
    check(shared, 1, 2);
}

static const struct kind kinds[] = {
    {"protect", protect},
    {"reread", reread},
    {"rewrite", rewrite},
    {"write-behind", write_behind},
    {"alternate", alternate},
    {"kernel-write", kernel_write},
    {"fork-twice", fork_twice},
    {"touch-stack", first_touch_of_stack},
    {"touch-zeros", first_touch_of_zeros},
    {"touch-swapped", first_touch_of_swapped},
    {"same-page", same_page},
    {"same-address", same_address},
    {"killed", killed},
    {"fill-swap", fill_swap},
    {"outrun", outrun_the_disk},
    {"grow-stack", grow_stack_in_full_swap},
    {"allocate", allocate},
};

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "paging KIND");

    arguments_kind(&arguments, kinds, ARRAY_SIZE(kinds), "is not a kind")->run();
    return 0;
}
