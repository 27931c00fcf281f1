/* What the labs' test programs share. Each tries the kernel from outside, as any program could. */
#pragma once

#include "user/common/workload.h"

/* Unless HOLDS, says what was expected and exits. The other arguments are as for printf. */
#define EXPECT(holds, pattern, ...)                                                                \
    ((holds) ? (void)0 : fail(1, "probe: expected " pattern "\n", ##__VA_ARGS__))

/* Maps COUNT untouched pages. SHARING is MAP_PRIVATE or MAP_SHARED. */
static inline struct page *map_pages(uint32_t count, int sharing)
{
    void *pages =
        mmap(NULL, count * PAGE_SIZE, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0);

    EXPECT(!mmap_error(pages), "mmap to give %u pages", count);
    return pages;
}

static inline struct page *fill_pages(struct page *pages, uint32_t count, uint32_t stamp)
{
    while (count-- > 0)
        page_fill(&pages[count], stamp);
    return pages;
}

static inline void check_pages(const struct page *pages, uint32_t count, uint32_t stamp)
{
    while (count-- > 0)
        page_check(&pages[count], stamp);
}

static inline struct system_info machine_now(void)
{
    struct system_info info = {0};

    system_info(&info);
    return info;
}

static inline void sleep_ms(uint32_t ms)
{
    nanosleep(&(struct timespec){ms / 1000, ms % 1000 * 1000000}, NULL);
}

/* Runs the one of the COUNT KINDS that the command line names. */
static inline int probe(int argc, char **argv, const struct kind *kinds, size_t count)
{
    struct arguments arguments = arguments_start(argc, argv, "probe KIND");

    arguments_kind(&arguments, kinds, count, "is not a kind")->run();
    printf("probe: passed\n");
    return 0;
}
