/*
 * random_maps SEED STEPS: maps, unmaps, protects, moves, forks and writes at random in one arena,
 * and prints all that it sees. It needs `pages`, a large file in which each page ends with a zero.
 *
 * It keeps to what Linux defines and qemu-i386 gets right: mprotect meets no hole, mremap stays
 * within one mapping and ends at a fixed address, and shared memory does not grow.
 */
#include "lib/random.h"
#include "tests/glibc/report.h"

enum { PAGES = 64, LONGEST = 12, DEEPEST = 3 };

/* It lies across two page tables. */
static char *const arena = (char *)0x20000000 - PAGES / 2 * PAGE;

static struct page {
    int mapping; /* 0 for none. Neighbours with the same number are in one mapping */
    int protection;
    bool shared;
} pages[PAGES];

static uint32_t state;
static int last_mapping, file, depth;

static int pick(int count)
{
    return random_below(&state, count);
}

static int pick_protection(void)
{
    return (int[]){PROT_NONE, PROT_READ, READ_WRITE, READ_WRITE, READ_WRITE}[pick(5)];
}

static char *at(int page)
{
    return arena + page * PAGE;
}

static void note(int first, int count, struct page page)
{
    while (count-- > 0)
        pages[first++] = page;
}

static void map(int first, int count)
{
    int flags = (int[]){ANONYMOUS, ANONYMOUS, MAP_SHARED | MAP_ANONYMOUS, MAP_PRIVATE}[pick(4)];
    int protection = pick_protection(), offset = flags == MAP_PRIVATE ? pick(16) * PAGE : 0;

    EXPECT(mmap(at(first), count * PAGE, protection, flags | MAP_FIXED, file, offset), at(first));
    note(first, count, (struct page){++last_mapping, protection, flags & MAP_SHARED});
}

static void unmap(int first, int count)
{
    EXPECT(munmap(at(first), count * PAGE), 0);
    note(first, count, (struct page){0});
}

static void protect(int first, int count)
{
    int protection = pick_protection(), end = first;

    for (int previous = 0; end < first + count && pages[end].mapping; end++) {
        last_mapping += pages[end].mapping != previous;
        previous = pages[end].mapping;
        pages[end] = (struct page){last_mapping, protection, pages[end].shared};
    }
    if (end > first)
        EXPECT(mprotect(at(first), (end - first) * PAGE, protection), 0);
}

static void remap(int first, int most)
{
    struct page page = pages[first];
    int count = 0;

    while (count < most && page.mapping && pages[first + count].mapping == page.mapping)
        count++;
    if (count == 0)
        return;
    int new_count = 1 + pick(page.shared ? count : LONGEST), target = pick(PAGES - new_count);
    int reach = count > new_count ? count : new_count;
    char *from = at(first);

    if (target < first + reach && first < target + new_count)
        return;
    note(first, count, (struct page){0});
    if (new_count > count && pick(2)) { /* in place, or wherever there is room */
        from = mremap(from, count * PAGE, new_count * PAGE, MREMAP_MAYMOVE);
        count = new_count;
    }
    EXPECT(mremap(from, count * PAGE, new_count * PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, at(target)),
           at(target));
    page.mapping = ++last_mapping;
    note(target, new_count, page);
}

/* Pages are used at four places, which spares the last byte. */
static uint32_t *word(int page, int number)
{
    return (uint32_t *)(at(page) + number * 1000);
}

/* By the program where it may, or by the kernel, which must know whether it may. */
static void write_pages(int first, int count)
{
    for (int page = first; page < first + count; page++) {
        uint32_t *place = word(page, pick(4));

        if (pages[page].protection == READ_WRITE && pick(4))
            *place += random_next(&state);
        else
            printf(" %ld", or_error(pread(file, place, sizeof(*place), pick(PAGE))));
    }
}

static void read_pages(int first, int count)
{
    for (int page = first; page < first + count; page++) {
        if (pages[page].protection == PROT_NONE)
            printf(" %ld", or_error(access(at(page + 1) - 1, F_OK)));
        else
            printf(" %x",
                   *word(page, 0) + 3 * *word(page, 1) + 5 * *word(page, 2) + *word(page, 3));
    }
}

static void take_steps(int steps);

static void fork_and_go_on(int first, int count)
{
    if (depth == DEEPEST || pick(2)) {
        printf(" %d", touch_in_child(at(first), pick(2)));
        return;
    }
    pid_t child = flush_and_fork();

    if (child == 0) {
        depth++;
        state ^= random_next(&state);
        take_steps(count);
        exit(0);
    }
    EXPECT(wait_for(child), 0);
}

static void take_steps(int steps)
{
    static void (*const actions[])(int, int) = {
        map,         map,         unmap,       protect,    protect,    remap,         remap,
        write_pages, write_pages, write_pages, read_pages, read_pages, fork_and_go_on};

    while (steps-- > 0) {
        int action = pick(sizeof(actions) / sizeof(*actions));
        int count = 1 + pick(LONGEST), first = pick(PAGES - count + 1);

        printf("\n%d: %d on %d+%d:", depth, action, first, count);
        actions[action](first, count);
    }
    read_pages(0, PAGES);
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    state = strtoul(argv[1], NULL, 10);
    file = open("pages", O_RDONLY);
    map(0, PAGES);
    take_steps(strtoul(argv[2], NULL, 10));
    puts("\ndone");
    return 0;
}
