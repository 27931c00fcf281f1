/* forktree [PAGES [DEPTH]]: forks of forks, each rewriting some pages. */
#include "user/common/workload.h"

#include "lib/random.h"

enum { MOST_DEPTH = 10, ONE_PAGE_IN = 3 };

/* The pages, and the stamp that this process or its ancestor used at each level so far. */
struct history {
    struct page *pages;
    uint32_t count;
    uint32_t stamps[MOST_DEPTH + 1];
};

/* Level 0 writes every page, and each later level a part that its stamp picks. */
static bool is_written(const struct history *history, uint32_t level, uint32_t index)
{
    uint32_t state = history->stamps[level] + index;

    return level == 0 || random_below(&state, ONE_PAGE_IN) == 0;
}

static uint32_t stamp_after(const struct history *history, uint32_t level, uint32_t index)
{
    while (!is_written(history, level, index))
        level--;
    return history->stamps[level];
}

static void rewrite_part(struct history *history, uint32_t level)
{
    history->stamps[level] = stamp_of(getpid(), level);
    for (uint32_t index = 0; index < history->count; index++) {
        struct page *page = &history->pages[index];

        if (level == 0)
            page_fill(page, history->stamps[level]);
        else if (is_written(history, level, index))
            page_visit(page, stamp_after(history, level - 1, index), history->stamps[level]);
    }
}

static void check_all(const struct history *history, uint32_t level)
{
    for (uint32_t index = 0; index < history->count; index++)
        page_check(&history->pages[index], stamp_after(history, level, index));
}

/* Parent and child both go on to the next level, so each level doubles the processes. */
static void grow(struct history *history, uint32_t level, uint32_t depth)
{
    rewrite_part(history, level);
    if (level == depth) {
        check_all(history, level);
        return;
    }
    int child = child_start();

    grow(history, level + 1, depth);
    if (child == 0)
        exit(0);
    child_finish(child);
}

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "forktree [PAGES=64 [DEPTH=3]]");
    struct history history = {.count = arguments_number(&arguments, 64, 1, MOST_PAGES)};
    uint32_t depth = arguments_number(&arguments, 3, 0, MOST_DEPTH);

    arguments_end(&arguments);
    history.pages = pages_allocate(history.count);
    grow(&history, 0, depth);
    check_all(&history, depth); /* now that every other process has written and gone */
    printf("forktree: %u page%s in %u process%s, data intact\n", history.count,
           plural(history.count), 1U << depth, depth ? "es" : "");
    return 0;
}
