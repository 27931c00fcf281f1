/*
 * vmbench: process and virtual-memory microbenchmarks for any kernel that
 * implements seven of the Linux i386 system calls.
 *
 * Each sub-command prints "name value", in rdtsc ticks per operation.  After the
 * word "quiet" it prints "name operations", which is the same on every kernel.
 * The exit status is 1 after a failed call or a data mismatch and 2 after bad usage.
 */
#include <stdbool.h>
#include <stdint.h>
#include <stdnoreturn.h>

#include "lib/random.h"

#define ARRAY_SIZE(a) (sizeof(a) / sizeof((a)[0]))

enum {
    PAGE_SIZE = 4096,
    MAX_ARGS = 3,
    MAX_COUNT = 100000, /* largest argument: keeps byte sizes in 32 bits */
    GETPID_CALLS = 100000,
    FORKS = 200,
    YIELDS = 10000,
    COLD_STEP = 32, /* cold pages visited between sweeps of the hot set */
    PHASES = 16,
};

/* System calls */

enum {
    SYS_EXIT = 1,
    SYS_FORK = 2,
    SYS_WRITE = 4,
    SYS_WAITPID = 7,
    SYS_GETPID = 20,
    SYS_BRK = 45,
    SYS_SCHED_YIELD = 158,
};

enum { STDOUT = 1, STDERR = 2, ANY_CHILD = -1 };

static int32_t sys(int number, uintptr_t a, uintptr_t b, uintptr_t c)
{
    int32_t result;

    __asm__ volatile("int $0x80" : "=a"(result) : "a"(number), "b"(a), "c"(b), "d"(c) : "memory");
    return result;
}

static noreturn void quit(int status)
{
    for (;;)
        sys(SYS_EXIT, status, 0, 0);
}

/* Output */

/* Long division, because libgcc's version may use post-i586 instructions. */
static uint64_t divide(uint64_t dividend, uint64_t divisor)
{
    uint64_t quotient = 0;

    for (int bit = 63; bit >= 0; bit--) {
        if (dividend >> bit >= divisor) {
            dividend -= divisor << bit;
            quotient |= 1ull << bit;
        }
    }
    return quotient;
}

static char line[128];
static uint32_t line_length;

static void put_text(const char *text)
{
    while (*text)
        line[line_length++] = *text++;
}

static void put_number(uint64_t number)
{
    uint64_t tens = divide(number, 10);

    if (tens)
        put_number(tens);
    line[line_length++] = '0' + (number - tens * 10);
}

/* Sends the line in one write, so that processes do not interleave. */
static bool end_line(int fd)
{
    put_text("\n");
    int32_t length = line_length;

    line_length = 0;
    return sys(SYS_WRITE, fd, (uintptr_t)line, length) == length;
}

static noreturn void fail(const char *message)
{
    put_text("vmbench: ");
    put_text(message);
    end_line(STDERR);
    quit(1);
}

/* Timing */

static uint64_t now(void)
{
    uint64_t ticks;

    __asm__ volatile("rdtsc" : "=A"(ticks) : : "memory");
    return ticks;
}

static bool is_quiet;

static void report(const char *name, uint64_t ticks, uint64_t operations)
{
    put_text(name);
    put_text(" ");
    put_number(is_quiet ? operations : divide(ticks + operations / 2, operations));
    if (!end_line(STDOUT))
        fail("write failed");
}

/* Processes */

/* Returns true in the child. */
static bool fork_child(void)
{
    int32_t pid = sys(SYS_FORK, 0, 0, 0);

    if (pid < 0)
        fail("fork failed");
    return pid == 0;
}

static void reap_child(void)
{
    int status = -1;

    if (sys(SYS_WAITPID, ANY_CHILD, (uintptr_t)&status, 0) <= 0)
        fail("waitpid failed");
    if (status != 0)
        fail("a child failed or was killed");
}

static void yield(int times)
{
    while (times--)
        if (sys(SYS_SCHED_YIELD, 0, 0, 0) != 0)
            fail("sched_yield failed");
}

/* Self-checking memory */

/* Stamped at both ends, so that a partial copy is caught too. */
struct page {
    uint32_t head;
    uint32_t body[PAGE_SIZE / sizeof(uint32_t) - 2];
    uint32_t tail;
};

struct region {
    volatile struct page *pages;
    uint32_t count;
    uint32_t salt;  /* tells regions apart, also across processes */
    uint32_t round; /* the round whose stamps the pages now carry */
};

/* Takes COUNT whole, untouched pages from the program break. */
static struct region new_region(uint32_t count, uint32_t id)
{
    uintptr_t start = (sys(SYS_BRK, 0, 0, 0) + PAGE_SIZE - 1u) & -PAGE_SIZE;
    uintptr_t end = start + count * PAGE_SIZE;

    if ((uintptr_t)sys(SYS_BRK, end, 0, 0) != end)
        fail("brk failed");
    return (struct region){(struct page *)start, count, id * MAX_COUNT + 1, 0};
}

static uint32_t stamp(const struct region *r, uint32_t page, uint32_t round)
{
    return (r->salt + page) * 0x9e3779b1u + round * 0x85ebca6bu;
}

static noreturn void mismatch(uint32_t page, uint32_t round)
{
    put_text("vmbench: data mismatch in page ");
    put_number(page);
    put_text(", round ");
    put_number(round);
    end_line(STDERR);
    quit(1);
}

static inline void check_page(const struct region *r, uint32_t page)
{
    uint32_t expected = stamp(r, page, r->round);

    if (r->pages[page].head != expected || r->pages[page].tail != expected)
        mismatch(page, r->round);
}

static inline void stamp_page(const struct region *r, uint32_t page, uint32_t round)
{
    uint32_t value = stamp(r, page, round);

    r->pages[page].head = value;
    r->pages[page].tail = value;
}

static inline void visit_page(const struct region *r, uint32_t page)
{
    check_page(r, page);
    stamp_page(r, page, r->round + 1);
}

static void fill(const struct region *r)
{
    for (uint32_t page = 0; page < r->count; page++)
        stamp_page(r, page, r->round);
}

static void check(const struct region *r)
{
    for (uint32_t page = 0; page < r->count; page++)
        check_page(r, page);
}

static inline void sweep(struct region *r)
{
    for (uint32_t page = 0; page < r->count; page++)
        visit_page(r, page);
    r->round++;
}

/* Benchmarks */

static void bench_syscall(const uint32_t *args)
{
    (void)args;
    int32_t pid = sys(SYS_GETPID, 0, 0, 0);

    if (pid <= 0)
        fail("getpid failed");
    uint64_t start = now();
    for (int i = 0; i < GETPID_CALLS; i++)
        if (sys(SYS_GETPID, 0, 0, 0) != pid)
            fail("getpid changed its answer");
    report("syscall", now() - start, GETPID_CALLS);
}

static void bench_zero(const uint32_t *args)
{
    struct region r = new_region(args[0], 0);

    uint64_t start = now();
    fill(&r);
    uint64_t ticks = now() - start;

    check(&r);
    for (uint32_t page = 0; page < r.count; page++)
        for (uint32_t word = 0; word < ARRAY_SIZE(r.pages->body); word++)
            if (r.pages[page].body[word] != 0)
                mismatch(page, r.round);
    report("zero", ticks, r.count);
}

static void bench_cow(const uint32_t *args)
{
    struct region r = new_region(args[0], 0);

    fill(&r);
    if (fork_child()) {
        uint64_t start = now();
        for (uint32_t page = 0; page < r.count; page++)
            r.pages[page].body[0] = 1;
        uint64_t ticks = now() - start;

        sweep(&r); /* the copies must carry the parent's stamps... */
        check(&r);
        report("cow", ticks, r.count);
        quit(0);
    }
    reap_child();
    check(&r); /* ...and the originals must not carry the child's */
}

static void bench_fork(const uint32_t *args)
{
    (void)args;
    uint64_t start = now();
    for (int i = 0; i < FORKS; i++) {
        if (fork_child())
            quit(0);
        reap_child();
    }
    report("fork", now() - start, FORKS);
}

/*
 * Assumes one CPU and that each yield runs the other process.  On Linux that is
 * true only once both have had equal time, so the parent warms up first and the
 * child outlasts it.
 */
static void bench_switch(const uint32_t *args)
{
    (void)args;
    if (fork_child()) {
        yield(3 * YIELDS);
        quit(0);
    }
    yield(YIELDS);
    uint64_t start = now();
    yield(YIELDS);
    uint64_t ticks = now() - start;

    reap_child();
    report("switch", ticks, 2 * YIELDS);
}

static void bench_swap(const uint32_t *args)
{
    struct region r = new_region(args[0], 0);
    uint32_t rounds = args[1];

    fill(&r);
    uint64_t start = now();
    while (r.round < rounds)
        sweep(&r);
    uint64_t ticks = now() - start;

    check(&r);
    report("swap", ticks, (uint64_t)r.count * rounds);
}

static void bench_hotcold(const uint32_t *args)
{
    struct region hot = new_region(args[0], 0);
    struct region cold = new_region(args[1], 1);
    uint32_t rounds = args[2];

    fill(&cold);
    fill(&hot);
    uint64_t start = now();
    for (; cold.round < rounds; cold.round++) {
        for (uint32_t page = 0; page < cold.count; page++) {
            if (page % COLD_STEP == 0)
                sweep(&hot);
            visit_page(&cold, page);
        }
    }
    uint64_t ticks = now() - start;

    check(&hot);
    check(&cold);
    report("hotcold", ticks, (uint64_t)cold.count * rounds);
}

/* Returns a number below LIMIT, from a sequence that is the same in every run. */
static uint32_t draw(uint32_t limit)
{
    static uint32_t state;

    return random_below(&state, limit);
}

/*
 * Returns a rank from 1 to COUNT, with a chance in proportion to 1/rank. Each range from a power
 * of two up to the next is equally likely, and within it a rank is kept with the chance low/rank.
 */
static uint32_t draw_zipf(uint32_t count)
{
    uint32_t ranges = 32 - __builtin_clz(count);

    for (;;) {
        uint32_t low = 1u << draw(ranges);
        uint32_t rank = low + draw(low);

        if (rank <= count && draw(rank) < low)
            return rank;
    }
}

/* A page that is visited in no fixed order counts its own visits. */
static void count_visit(const struct region *r, uint32_t page)
{
    check_page(r, page);
    r->pages[page].body[0]++;
}

/* The counts fall short if the kernel has ever brought back an old copy of a page. */
static void check_visits(const struct region *r, uint64_t visits)
{
    for (uint32_t page = 0; page < r->count; page++)
        visits -= r->pages[page].body[0];
    if (visits != 0)
        fail("a write was lost");
}

static void bench_zipf(const uint32_t *args)
{
    struct region r = new_region(args[0], 0);
    uint64_t visits = (uint64_t)r.count * args[1];

    fill(&r);
    uint64_t start = now();
    for (uint64_t visit = 0; visit < visits; visit++)
        count_visit(&r, draw_zipf(r.count) - 1);
    uint64_t ticks = now() - start;

    check_visits(&r, visits);
    report("zipf", ticks, visits);
}

/* Each phase visits a window of pages at random. Then the window moves on by half its width. */
static void bench_phases(const uint32_t *args)
{
    struct region r = new_region(args[0], 0);
    uint32_t window = args[1];
    uint64_t visits_in_phase = (uint64_t)window * args[2];

    fill(&r);
    uint64_t start = now();
    for (uint32_t phase = 0; phase < PHASES; phase++)
        for (uint64_t visit = 0; visit < visits_in_phase; visit++)
            count_visit(&r, (phase * window / 2 + draw(window)) % r.count);
    uint64_t ticks = now() - start;

    check_visits(&r, PHASES * visits_in_phase);
    report("phases", ticks, PHASES * visits_in_phase);
}

static noreturn void thrash_worker(uint32_t id, uint32_t pages, uint32_t rounds)
{
    struct region r = new_region(pages, id);

    fill(&r);
    yield(1);
    while (r.round < rounds) {
        sweep(&r);
        yield(1);
    }
    quit(0);
}

/* The workers cannot signal the parent, so their fill is timed as one more round. */
static void bench_thrash(const uint32_t *args)
{
    uint32_t procs = args[0], pages = args[1], rounds = args[2];

    uint64_t start = now();
    for (uint32_t id = 0; id < procs; id++)
        if (fork_child())
            thrash_worker(id, pages, rounds);
    for (uint32_t id = 0; id < procs; id++)
        reap_child();
    report("thrash", now() - start, (uint64_t)procs * pages * (rounds + 1));
}

/* Command line */

static const struct command {
    const char *name;
    const char *synopsis;
    int arg_count;
    void (*run)(const uint32_t *args);
} commands[] = {
    {"syscall", "", 0, bench_syscall},
    {"zero", " PAGES", 1, bench_zero},
    {"cow", " PAGES", 1, bench_cow},
    {"fork", "", 0, bench_fork},
    {"switch", "", 0, bench_switch},
    {"swap", " PAGES ROUNDS", 2, bench_swap},
    {"hotcold", " HOT COLD ROUNDS", 3, bench_hotcold},
    {"zipf", " PAGES ROUNDS", 2, bench_zipf},
    {"phases", " PAGES WINDOW ROUNDS", 3, bench_phases},
    {"thrash", " PROCS PAGES ROUNDS", 3, bench_thrash},
};

static noreturn void usage(void)
{
    for (uint32_t i = 0; i < ARRAY_SIZE(commands); i++) {
        put_text(i == 0 ? "usage: vmbench [quiet] " : "       vmbench [quiet] ");
        put_text(commands[i].name);
        put_text(commands[i].synopsis);
        end_line(STDERR);
    }
    put_text("Each argument is a number from 1 to ");
    put_number(MAX_COUNT);
    end_line(STDERR);
    quit(2);
}

static bool same_text(const char *a, const char *b)
{
    while (*a && *a == *b)
        a++, b++;
    return *a == *b;
}

static const struct command *find_command(const char *name)
{
    for (uint32_t i = 0; i < ARRAY_SIZE(commands); i++)
        if (same_text(name, commands[i].name))
            return &commands[i];
    usage();
}

static uint32_t parse_count(const char *text)
{
    uint32_t count = 0;

    while (*text >= '0' && *text <= '9' && count <= MAX_COUNT)
        count = count * 10 + (*text++ - '0');
    if (*text || count == 0 || count > MAX_COUNT)
        usage();
    return count;
}

__attribute__((used)) static noreturn void run(int argc, char **argv)
{
    is_quiet = argc > 1 && same_text(argv[1], "quiet");
    if (is_quiet)
        argc--, argv++;
    if (argc < 2)
        usage();
    const struct command *command = find_command(argv[1]);
    uint32_t args[MAX_ARGS];

    if (argc != 2 + command->arg_count)
        usage();
    for (int i = 0; i < command->arg_count; i++)
        args[i] = parse_count(argv[2 + i]);
    command->run(args);
    quit(0);
}

/* The kernel leaves argc at the top of the stack, with argv[] just above it. */
__asm__(".pushsection .text\n"
        ".globl _start\n"
        "_start:\n"
        "	popl %eax\n"
        "	movl %esp, %edx\n"
        "	andl $-16, %esp\n"
        "	subl $8, %esp\n"
        "	pushl %edx\n"
        "	pushl %eax\n"
        "	call run\n"
        ".popsection");
