/* probe KIND: tries the page tables, for `make grade`. */
#include "labs/probe.h"

enum { FAR_AWAY = 0x20000000, TABLE_SPAN = 4 << 20, TABLE_BYTES = 2 * PAGE_SIZE, TABLES = 150 };

/* Maps a range that needs TABLES page tables, and touches none of it. */
static volatile char *map_far(void)
{
    void *start = mmap((void *)FAR_AWAY, TABLES * TABLE_SPAN, PROT_READ,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);

    EXPECT(start == (void *)FAR_AWAY, "mmap to succeed");
    return start;
}

/* These pages use every entry of a table, and go on into the next table. */
static void neighbours(void)
{
    enum { COUNT = 2100 };
    struct page *pages = map_pages(COUNT, MAP_PRIVATE);

    for (uint32_t i = 0; i < COUNT; i++)
        pages[i].words[0] = i;
    for (uint32_t i = 0; i < COUNT; i++)
        word_check(&pages[i].words[0], i);
}

/* These pages differ only in their directory index. */
static void far(void)
{
    volatile char *start = map_far();
    uint32_t before = machine_now().kernel_bytes;

    for (uint32_t i = 0; i < TABLES; i++)
        EXPECT(start[i * TABLE_SPAN] == 0, "a new page to hold zeros");
    uint32_t blocks = (machine_now().kernel_bytes - before) / TABLE_BYTES;

    EXPECT(blocks >= TABLES && blocks < TABLES + 10, "about %u new tables, but found %u", TABLES,
           blocks);
}

/* mincore calls pte_find for an address that has no table. */
static void look(void)
{
    volatile char *start = map_far();
    uint32_t before = machine_now().kernel_bytes;
    unsigned char resident = 0;

    for (uint32_t i = 0; i < TABLES; i++)
        EXPECT(mincore((char *)start + i * TABLE_SPAN, PAGE_SIZE, &resident) == 0 && !resident,
               "an untouched page not to be resident");
    EXPECT(machine_now().kernel_bytes <= before + TABLE_BYTES, "a look to make no table");
}

/* The children leave used blocks behind, and the parent's new tables are made of those. */
static void reuse(void)
{
    for (int round = 0; round < 2; round++) {
        int child = child_start();

        if (child == 0) {
            for (volatile char *page = map_far(); page < (char *)FAR_AWAY + TABLES * TABLE_SPAN;
                 page += TABLE_SPAN + PAGE_SIZE)
                (void)*page;
            exit(0);
        }
        child_finish(child);
    }
    fill_pages(map_pages(50, MAP_PRIVATE), 50, 1);
    far();
}

static const struct kind kinds[] = {
    {"neighbours", neighbours}, {"far", far}, {"look", look}, {"reuse", reuse}};

int main(int argc, char **argv)
{
    return probe(argc, argv, kinds, ARRAY_SIZE(kinds));
}
