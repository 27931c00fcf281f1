/* misreplay off|on|careless: uses the replay call wrongly, and expects to be told so. */
#include "lib/replay.h"
#include "user/common/workload.h"

#define EXPECT(call, wanted) expect(call, wanted, __LINE__)

enum { PAGES = 8 };

static const struct replay_plan good = {"opt", .frames = 3, .scan = 1, .age_bits = 8};
static struct page *pages;

static void expect(int result, int wanted, int line)
{
    if (result != wanted)
        fail(1, "line %d: got %d, expected %d\n", line, result, wanted);
}

static int ask(uint32_t request, const volatile void *argument)
{
    return syscall(SYS_REPLAY, request, argument);
}

static int begin(struct replay_plan plan)
{
    return ask(REPLAY_BEGIN, &plan);
}

static int refer(uint32_t page)
{
    ask(REPLAY_ANNOUNCE, NULL);
    pages[page].words[0]++;
    return ask(REPLAY_REPORT, &pages[page]);
}

static void start_afresh(void)
{
    volatile char stack[PAGE_SIZE];

    stack[0] = stack[PAGE_SIZE - 1] = 0;
    pages =
        mmap(NULL, PAGES * PAGE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    EXPECT(begin(good), stack[0]);
    for (uint32_t page = 0; page < good.frames; page++)
        EXPECT(refer(page), 0);
}

static void bad_arguments(void)
{
    struct replay_plan plans[] = {good, good, good, good, good, good, good};

    memset(plans[0].policy, 'x', sizeof(good.policy));
    memcpy(plans[1].policy, "pff", sizeof("pff"));
    plans[2].frames = plans[3].scan = plans[4].age_bits = 0;
    plans[5].age_bits = 33;
    plans[6].frames = UINT32_MAX;
    for (uint32_t i = 0; i < ARRAY_SIZE(plans); i++)
        EXPECT(begin(plans[i]), i == 6 ? -ENOMEM : -EINVAL);
    EXPECT(ask(REPLAY_BEGIN, NULL), -EFAULT);
    EXPECT(ask(REPLAY_TICK, NULL), -EPERM);

    start_afresh();
    EXPECT(ask(99, NULL), -EINVAL);
    EXPECT(ask(REPLAY_LOOK, NULL), -EFAULT);
    EXPECT(ask(REPLAY_REPORT, (void *)0xf0000000), -EFAULT);
    EXPECT(ask(REPLAY_REPORT, NULL), -EINVAL);
    EXPECT(ask(REPLAY_REPORT, &pages), -EINVAL);            /* pinned */
    EXPECT(ask(REPLAY_REPORT, &pages[PAGES - 1]), -EINVAL); /* not resident */
    EXPECT(ask(REPLAY_REPORT, &pages[0]), -EINVAL);         /* not touched since its report */
    EXPECT(refer(0), 0);
}

/* The replay is over, but the program's memory still works. */
static void expect_spoiled(uint32_t first)
{
    for (uint32_t round = 0; round < 3; round++) {
        for (uint32_t page = first; page < PAGES; page++) {
            if (round > 0)
                page_check(&pages[page], round - 1);
            page_fill(&pages[page], round);
        }
    }
    EXPECT(ask(REPLAY_TICK, NULL), -EPERM);
}

static void broken_rules(void)
{
    start_afresh();
    expect_spoiled(0); /* by faults that are not reported */

    start_afresh();
    munmap(pages, PAGE_SIZE);
    EXPECT(refer(1), -EPERM);
    expect_spoiled(1);

    start_afresh();
    int child = child_start();

    if (child == 0) {
        EXPECT(ask(REPLAY_TICK, NULL), -EPERM);
        EXPECT(begin(good), -EAGAIN);
        exit(0);
    }
    EXPECT(refer(0), -EPERM); /* copied on write, so it has changed its frame */
    child_finish(child);
    expect_spoiled(0);
}

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "misreplay off|on|careless");

    if (arguments_take(&arguments, "off")) {
        EXPECT(begin(good), -ENOSYS);
        EXPECT(ask(REPLAY_TICK, NULL), -ENOSYS);
    } else if (arguments_take(&arguments, "careless")) {
        EXPECT(begin(good), -EPERM);
    } else {
        bad_arguments();
        broken_rules();
    }
    return 0;
}
