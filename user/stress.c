/* stress [SEED [STEPS [PAGES]]]: does everything at random; checks each byte. */
#include "lib/format.h"
#include "user/stressing/steps.h"

enum { MOST_CHILDREN = 3, FEWEST_STEPS = 40, NS_PER_MS = 1000000 };

/* A child that starts afresh has this in its environment. Only the first process reports. */
#define CHILD_MARK "STRESS_CHILD=1"

static bool is_a_child;
static uint32_t steps_left;
static int children[MOST_CHILDREN]; /* or 0 */

/* The kernel tells of any that it kills itself, as it must if a read fails or memory runs out. */
static void reap(int *child, int flags)
{
    int status, result = *child ? waitpid(*child, &status, flags) : 0;

    if (result == 0)
        return;
    expect(result == *child, "waitpid", result);
    expect(status == 0 || status == STATUS_REFUSED << 8 || status == SIGKILL ||
               (status & 0x7f) == SIGBUS,
           "a child", shell_status(status));
    *child = 0;
}

static void start_afresh(void)
{
    uint32_t numbers[] = {pick(UINT32_MAX), steps_left, arena_pages};
    char words[ARRAY_SIZE(numbers)][sizeof("4294967295")];

    for (uint32_t i = 0; i < ARRAY_SIZE(numbers); i++)
        format(words[i], sizeof(words[i]), "%u", numbers[i]);
    int error = execve("stress", (char *[]){"stress", words[0], words[1], words[2], NULL},
                       (char *[]){CHILD_MARK, NULL});

    expect(error == -ENOMEM, "execve", error);
}

/* The child takes over some of the steps. */
static void step_fork(void)
{
    int *child = &children[pick(MOST_CHILDREN)];
    uint32_t share = pick(steps_left / 3), seed = pick(UINT32_MAX);

    reap(child, pick(4) ? WNOHANG : 0);
    if (*child || share < FEWEST_STEPS)
        return;
    int pid = fork();

    expect(pid >= 0 || pid == -ENOMEM || pid == -EAGAIN, "fork", pid);
    if (pid > 0) {
        *child = pid;
        steps_left -= share;
    } else if (pid == 0) {
        memset(children, 0, sizeof(children));
        is_a_child = true;
        steps_left = share;
        random_state = seed;
        if (pick(6) == 0)
            start_afresh();
    }
}

static void step_kill(void)
{
    int child = children[pick(MOST_CHILDREN)];
    int result = child ? kill(child, SIGKILL) : 0;

    expect(result == 0, "kill", result);
}

/* Now and then for long enough to lose its pages. */
static void step_sleep(void)
{
    struct timespec time = {.seconds = pick(60) == 0, .nanoseconds = pick(30 * NS_PER_MS)};

    if (pick(2))
        nanosleep(&time, NULL);
    else
        sched_yield();
}

static const struct step {
    void (*take)(void);
    uint32_t weight; /* in a thousand */
} steps[] = {
    {step_read_word, 275},
    {step_write_word, 275},
    {step_read_page, 90},
    {step_write_page, 60},
    {step_kernel_reads, 30},
    {step_kernel_writes, 70},
    {step_straddle, 45},
    {step_use_stack, 2},
    {step_map, 30},
    {step_unmap, 3},
    {step_protect, 20},
    {step_remap, 10},
    {step_move_break, 6},
    {step_fork, 8},
    {step_kill, 1},
    {step_sleep, 5},
    {step_lock, 6},
    {step_drop, 6},
    {step_pipe, 6},
    {step_forbidden_write, 10},
    {step_resize_file, 8},
    {step_write_mapped_file, 16},
    {step_copy_within_file, 10},
    {step_map_file_privately, 8},
};

static void take_a_step(void)
{
    const struct step *step = steps;

    for (uint32_t lot = pick(1000); lot >= step->weight; step++)
        lot -= step->weight;
    step->take();
}

int main(int argc, char **argv, char **environment)
{
    struct arguments arguments =
        arguments_start(argc, argv, "stress [SEED=1 [STEPS=10000 [PAGES=64]]]");
    uint32_t seed = arguments_number(&arguments, 1, 0, UINT32_MAX);

    steps_left = arguments_number(&arguments, 10000, 1, UINT32_MAX);
    shadows_init(seed, arguments_number(&arguments, 64, 2, MOST_ARENA_PAGES));
    arguments_end(&arguments);
    for (; *environment; environment++)
        is_a_child |= strcmp(*environment, CHILD_MARK) == 0;

    for (uint32_t i = 0; i < arena_pages / 3; i++)
        step_map();
    for (; steps_left > 0; steps_left--)
        take_a_step();
    check_all_pages();
    for (uint32_t i = 0; i < MOST_CHILDREN; i++)
        reap(&children[i], 0);
    if (!is_a_child)
        printf("stress: seed %u has run to its end, data intact\n", seed);
    return 0;
}
