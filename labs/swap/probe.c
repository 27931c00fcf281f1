/* probe KIND: tries eviction, for `make grade`. */
#include "labs/probe.h"

enum { PAGES = 200 };

/* These pages are only read, so they never hold anything but zeros. */
static void zeros(void)
{
    struct page *pages = map_pages(PAGES, MAP_PRIVATE);

    for (uint32_t i = 0; i < 2 * PAGES; i++)
        word_check(&pages[i % PAGES].words[0], 0);
    struct system_info now = machine_now();

    EXPECT(now.slots - now.free_slots < 20, "no slots for pages of zeros, but %u are in use",
           now.slots - now.free_slots);
}

/* Pages that have slots are modified, and then given up. Nobody will ever read them again. */
static void discard(void)
{
    struct page *pages = fill_pages(map_pages(PAGES, MAP_PRIVATE), PAGES, 1);

    fill_pages(pages, PAGES, 2);
    mprotect(pages, PAGES * PAGE_SIZE, PROT_READ); /* This makes the kernel collect the M bits. */
    uint32_t before = machine_now().counts.swap_outs;

    munmap(pages, PAGES * PAGE_SIZE);
    uint32_t writes = machine_now().counts.swap_outs - before;

    EXPECT(writes < 5, "no writes of pages that were unmapped, but there were %u", writes);
}

static const struct kind kinds[] = {{"zeros", zeros}, {"discard", discard}};

int main(int argc, char **argv)
{
    return probe(argc, argv, kinds, ARRAY_SIZE(kinds));
}
