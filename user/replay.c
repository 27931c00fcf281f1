/* replay FILE: makes the references of sim --kernel. */
#include "lib/replay.h"

#include "user/common/workload.h"

#define PAGES ((struct page *)REPLAY_BASE)

/* All that is used during a run. It is resident before, so only the string's pages can fault. */
static struct {
    struct replay_step steps[1024];
    struct replay_state state;
    char output[4 * PAGE_SIZE];
    uint32_t output_size;
    uint8_t writes_to[REPLAY_MOST_PAGES];
} own;

static void make_resident(void)
{
    volatile char stack[2 * PAGE_SIZE];

    for (uint32_t i = 0; i < sizeof(stack); i += PAGE_SIZE / 2)
        stack[i] = 0;
    memset(&own, 0, sizeof(own));
}

static void ask(enum replay_request request, uintptr_t argument)
{
    int result = syscall(SYS_REPLAY, request, argument);

    if (result < 0)
        fail(STATUS_REFUSED, "replay: the kernel refused request %d: %s\n", request,
             strerror(result));
}

static void flush(void)
{
    write_all(1, own.output, own.output_size);
    own.output_size = 0;
}

static void show_state(void)
{
    ask(REPLAY_LOOK, (uintptr_t)&own.state);
    uint32_t size = sizeof(own.state.totals) + own.state.totals.shown * sizeof(own.state.pages[0]);

    if (size > sizeof(own.output) - own.output_size)
        flush();
    memcpy(own.output + own.output_size, &own.state, size);
    own.output_size += size;
}

/* A page that has been written holds its number and a count, so a wrong or stale one shows. */
static uint32_t contents(uint32_t page)
{
    return own.writes_to[page] ? page << 8 | own.writes_to[page] : 0;
}

static void take_step(const struct replay_step *step)
{
    if (step->action == REPLAY_TICKS) {
        ask(REPLAY_TICK, 0);
        return;
    }
    volatile uint32_t *word = PAGES[step->page].words;
    uint32_t expected = contents(step->page);

    own.writes_to[step->page] += step->action == REPLAY_WRITES;
    ask(REPLAY_ANNOUNCE, step->next_use);
    word_touch(word, step->action == REPLAY_WRITES, expected, contents(step->page));
    ask(REPLAY_REPORT, (uintptr_t)word);
}

static void take_steps(int file, const struct replay_run *run)
{
    for (uint32_t left = run->steps, count; left > 0; left -= count) {
        count = MIN(left, ARRAY_SIZE(own.steps));
        int size = count * sizeof(own.steps[0]);

        if (read(file, own.steps, size) != size)
            fail(STATUS_USAGE, "replay: the file ends within a run\n");
        for (uint32_t i = 0; i < count; i++) {
            take_step(&own.steps[i]);
            if (run->shows_steps)
                show_state();
        }
    }
}

static void replay(int file, const struct replay_run *run)
{
    uint32_t size = run->pages * PAGE_SIZE;

    if (mmap(PAGES, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) !=
        PAGES)
        fail(STATUS_REFUSED, "replay: no memory for %u pages\n", run->pages);
    memset(own.writes_to, 0, MIN(run->pages, sizeof(own.writes_to)));
    ask(REPLAY_BEGIN, (uintptr_t)&run->plan);
    take_steps(file, run);
    show_state();
    flush();
    munmap(PAGES, size);
}

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "replay FILE");
    struct replay_run run;

    arguments_require(&arguments);
    const char *name = *arguments.next++;
    int file = open(name, O_RDONLY);

    arguments_end(&arguments);
    if (file < 0)
        arguments_refuse(&arguments, name, "cannot be opened");
    make_resident();
    while (read(file, &run, sizeof(run)) == sizeof(run))
        replay(file, &run);
    return 0;
}
