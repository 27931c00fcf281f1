/* memory PART: brk, mmap and their kin. It needs `data`, of three pages and a bit. */
#include <sys/resource.h>

#include "tests/glibc/report.h"

#define FREE_PLACE ((char *)0x20000000)

static void errors(void)
{
    char *memory = map_pages(4, ANONYMOUS);
    int file = open("data", O_RDONLY);
    unsigned char resident[4];

    SHOW(mmap(NULL, 0, PROT_READ, ANONYMOUS, -1, 0));
    SHOW(mmap(NULL, PAGE, PROT_READ, MAP_ANONYMOUS, -1, 0));
    SHOW(mmap(NULL, -1, PROT_READ, ANONYMOUS, -1, 0));
    SHOW(mmap(NULL, -PAGE, PROT_READ, ANONYMOUS, -1, 0));
    SHOW(mmap(memory + 1, PAGE, PROT_READ, ANONYMOUS | MAP_FIXED, -1, 0));
    SHOW(mmap(FREE_PLACE, 1, PROT_READ, ANONYMOUS, -1, 0));
    SHOW(mmap(memory, PAGE, PROT_READ, ANONYMOUS, -1, 0) != memory);
    SHOW(mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE, 40, 0));
    SHOW(mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE, 0, 0));
    SHOW(mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE, 1, 0));
    SHOW(mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE, open("/dev/null", O_RDWR), 0));
    SHOW(mmap(NULL, PAGE, READ_WRITE, MAP_SHARED, file, 0));
    SHOW(mprotect(mmap(NULL, PAGE, PROT_READ, MAP_SHARED, file, 0), PAGE, READ_WRITE));
    SHOW(munmap(memory + 1, PAGE));
    SHOW(munmap(memory, 0));
    SHOW(munmap(memory, -PAGE));
    SHOW(munmap(FREE_PLACE, 9 * PAGE));
    SHOW(mprotect(memory + 1, PAGE, PROT_READ));
    SHOW(mprotect(memory, PAGE, 0x100));
    SHOW(mprotect(memory, -PAGE, PROT_READ));
    SHOW(mremap(memory + 1, PAGE, PAGE, 0));
    SHOW(mremap(memory, PAGE, 2 * PAGE, 0));
    SHOW(mremap(memory, PAGE, PAGE, MREMAP_FIXED, FREE_PLACE));
    SHOW(mremap(memory, 2 * PAGE, 2 * PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, memory + PAGE));
    SHOW(mincore(memory + 1, PAGE, resident));
    SHOW(mincore(FREE_PLACE, PAGE, resident));
    CALL(mincore, memory, PAGE, UNMAPPED);
}

static void splits(void)
{
    char *memory = memset(map_pages(7, ANONYMOUS), 7, 7 * PAGE);

    SHOW(munmap(memory + PAGE, 1));
    SHOW(mprotect(memory + 3 * PAGE, PAGE + 1, PROT_READ));
    SHOW(mprotect(memory + 4 * PAGE, PAGE, PROT_NONE));
    SHOW(mmap(memory + 5 * PAGE, PAGE, READ_WRITE, ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED);
    for (int page = 0; page < 7; page++) {
        SHOW(touch_in_child(memory + page * PAGE, false));
        SHOW(touch_in_child(memory + page * PAGE, true));
    }
    SHOW(mprotect(memory + 2 * PAGE, 5 * PAGE, READ_WRITE));
    for (int page = 2; page < 7; page++)
        SHOW(++memory[page * PAGE]);
}

static void files(void)
{
    int file = open("data", O_RDONLY);
    char *private = mmap(NULL, 5 * PAGE, READ_WRITE, MAP_PRIVATE, file, 0);
    char *shared = mmap(NULL, 3 * PAGE, PROT_READ, MAP_SHARED, file, PAGE);

    close(file);
    SHOW(memcmp(private + PAGE, shared, 3 * PAGE));
    SHOW(++private[PAGE]);
    SHOW(shared[0]);
    SHOW(private[4 * PAGE - 1]);
    SHOW(touch_in_child(private + 4 * PAGE, false));
    SHOW(touch_in_child(shared, true));
    SHOW(munmap(private, 2 * PAGE));
    SHOW(fwrite(private + 2 * PAGE, 1, 2 * PAGE, stdout));
}

static void heap(void)
{
    char *start = sbrk(0);

    SHOW(brk(start + 3 * PAGE));
    start[2 * PAGE] = 1;
    SHOW(brk(start + 10));
    SHOW(brk(start + 3 * PAGE));
    SHOW(start[2 * PAGE]);
    SHOW(brk(UNMAPPED) == 0 && sbrk(0) == start + 3 * PAGE);
    SHOW(brk(KERNEL));
}

/* Three processes each add to their own word of every page, and all pages go through swap. */
static void shared(void)
{
    enum { PAGES = 100, CHILDREN = 3, ROUNDS = 4 };
    typedef int page_of_numbers[PAGE / sizeof(int)];
    page_of_numbers *pages = (void *)map_pages(PAGES, MAP_SHARED | MAP_ANONYMOUS);
    pid_t children[CHILDREN];

    for (int page = 0; page < PAGES; page += 2)
        pages[page][CHILDREN] = page;
    for (int child = 0; child < CHILDREN; child++) {
        if ((children[child] = flush_and_fork()) != 0)
            continue;
        for (int step = 0; step < ROUNDS * PAGES; step++)
            pages[step * (4 * child + 3) % PAGES][child] += step;
        _exit(munmap(pages[child], PAGE));
    }
    for (int child = 0; child < CHILDREN; child++)
        SHOW(wait_for(children[child]));
    for (int page = 0; page < PAGES; page++)
        printf("%d %d %d %d\n", pages[page][0], pages[page][1], pages[page][2], pages[page][3]);
}

/*
 * These are Linux's results. qemu-i386 keeps all of a guest's free addresses reserved, so to the
 * host they are mapped: it cannot grow a mapping in place or see a hole, and ignores NOREPLACE.
 */
static void as_on_linux(void)
{
    char *memory = mmap(FREE_PLACE, PAGE, READ_WRITE, ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);

    EXPECT(memory, FREE_PLACE);
    EXPECT(mmap(memory, PAGE, PROT_READ, ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0), -EEXIST);
    memory[0] = 1;
    EXPECT(mremap(memory, PAGE, 4 * PAGE, 0), memory);
    memory[3 * PAGE] = 1;
    EXPECT(mremap(memory, 4 * PAGE, 2 * PAGE, 0), memory);
    EXPECT(touch_in_child(memory + 2 * PAGE, false), 128 + SIGSEGV);
    EXPECT(mremap(memory, 2 * PAGE, 4 * PAGE, MREMAP_MAYMOVE), memory);
    EXPECT(memory[0] + memory[3 * PAGE], 1);
    EXPECT(mremap(memory, PAGE, 0, 0), -EINVAL);
    EXPECT(mremap(memory, PAGE, PAGE, 0x100), -EINVAL);
    EXPECT(mremap(memory + 8 * PAGE, PAGE, 2 * PAGE, MREMAP_MAYMOVE), -EFAULT);
    EXPECT(mremap(memory, 5 * PAGE, 6 * PAGE, MREMAP_MAYMOVE), -EFAULT);
    EXPECT(mprotect(memory + 8 * PAGE, PAGE, PROT_READ), -ENOMEM);
    EXPECT(mprotect(memory + 3 * PAGE, 2 * PAGE, PROT_READ), -ENOMEM);
    EXPECT(touch_in_child(memory + 3 * PAGE, true), 128 + SIGSEGV);
}

/* Only memory that may be written needs swap behind it. A refusal leaves the old mapping whole. */
static void promises(void)
{
    enum { LARGE = 1 << 30 };
    char *reserved = mmap(NULL, LARGE, PROT_NONE, ANONYMOUS, -1, 0);

    EXPECT(mprotect(reserved, LARGE, READ_WRITE), -ENOMEM);
    EXPECT(mprotect(reserved + LARGE / 2, PAGE, READ_WRITE), 0);
    reserved[LARGE / 2] = 1;
    EXPECT(mremap(reserved + LARGE / 2, PAGE, LARGE / 8, MREMAP_MAYMOVE), -ENOMEM);
    EXPECT(reserved[LARGE / 2], 1);
    EXPECT(munmap(reserved, LARGE), 0);
    EXPECT(mmap(NULL, LARGE, READ_WRITE, ANONYMOUS, -1, 0), -ENOMEM);
    EXPECT(mmap(NULL, LARGE, READ_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0), -ENOMEM);
}

static void many_regions(void)
{
    enum { PAGES = 5000 };
    char *memory = map_pages(PAGES, ANONYMOUS);
    int page = 1;

    while (page < PAGES && mprotect(memory + page * PAGE, PAGE, PROT_READ) == 0)
        page += 2;
    EXPECT(errno, ENOMEM);
    EXPECT(page > 4000, true);
    EXPECT(mprotect(memory, PAGES * PAGE, READ_WRITE), 0);
    EXPECT(munmap(memory + PAGE, PAGE), 0);
}

enum { WATCHED = 200 };

static void report_after(const char *step, char *memory, int stride)
{
    static unsigned char resident[WATCHED];
    struct rusage before, after;
    int count = 0;

    getrusage(RUSAGE_SELF, &before);
    for (int page = 0; stride && page < WATCHED; page += stride)
        memory[page * PAGE]++;
    getrusage(RUSAGE_SELF, &after);
    EXPECT(mincore(memory, WATCHED * PAGE, resident), 0);
    for (int page = 0; page < WATCHED; page++)
        count += resident[page];
    printf("%s %d %ld %ld\n", step, count, after.ru_minflt - before.ru_minflt,
           after.ru_majflt - before.ru_majflt);
}

/* Prints, after each step, the pages resident and the minor and major faults that it took. */
static void watch(void)
{
    char *memory = map_pages(WATCHED, ANONYMOUS);

    report_after("untouched", memory, 0);
    report_after("tenth", memory, 10);
    report_after("all", memory, 1);
    report_after("again", memory, 1);
}

static void fill(void)
{
    enum { MEGABYTE = 1 << 20, MOST = 2048 };
    static unsigned char *blocks[MOST];
    int count = 0;

    for (; count < MOST && (blocks[count] = malloc(MEGABYTE)); count++)
        memset(blocks[count], count + 1, MEGABYTE);
    EXPECT(errno, ENOMEM);
    for (int block = 0; block < count; block++)
        for (int offset = 0; offset < MEGABYTE; offset += 16 * PAGE)
            EXPECT(blocks[block][offset], (unsigned char)(block + 1));
    printf("%d\n", count);
}

int main(int argc, char **argv)
{
    static const struct part parts[] = {{"errors", errors},
                                        {"splits", splits},
                                        {"files", files},
                                        {"heap", heap},
                                        {"shared", shared},
                                        {"linux", as_on_linux},
                                        {"promises", promises},
                                        {"watch", watch},
                                        {"fill", fill},
                                        {"regions", many_regions},
                                        {0}};

    return run_part(parts, argv[argc - 1]);
}
