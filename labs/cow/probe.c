/* probe KIND: tries fork and copy-on-write, for `make grade`. */
#include "labs/probe.h"

enum { PAGES = 80, FEW = 12 };

static struct page *filled(int sharing)
{
    return fill_pages(map_pages(PAGES, sharing), PAGES, 1);
}

/* The child only reads, so it needs no frames for these pages. */
static void share(void)
{
    struct page *pages = filled(MAP_PRIVATE);
    uint32_t free_before = machine_now().free_frames;
    int child = child_start();

    if (child == 0) {
        check_pages(pages, PAGES, 1);
        int taken = (int)(free_before - machine_now().free_frames);

        EXPECT(taken < FEW, "a child that only reads to take few frames, but it took %d", taken);
        exit(0);
    }
    child_finish(child);
}

/* The parent writes while the child still has the pages. */
static void parent(void)
{
    struct page *pages = filled(MAP_PRIVATE);
    int child = child_start();

    if (child == 0) {
        sleep_ms(20000);
        check_pages(pages, PAGES, 1);
        exit(0);
    }
    check_pages(pages, PAGES, 1);
    fill_pages(pages, PAGES, 2);
    child_finish(child);
    check_pages(pages, PAGES, 2);
}

/* The child has gone, so the parent has the pages to itself again. */
static void last(void)
{
    struct page *pages = filled(MAP_PRIVATE);
    int child = child_start();

    if (child == 0)
        exit(0);
    child_finish(child);
    uint32_t before = machine_now().counts.cow_copies;

    check_pages(fill_pages(pages, PAGES, 2), PAGES, 2);
    uint32_t copies = machine_now().counts.cow_copies - before;

    EXPECT(copies < FEW, "no copies for a page's last user, but there were %u", copies);
}

/* Half of the pages are first touched after the fork. */
static void shared(void)
{
    struct page *pages = fill_pages(map_pages(PAGES, MAP_SHARED), PAGES / 2, 1);
    int child = child_start();

    if (child == 0) {
        fill_pages(pages, PAGES, 2);
        exit(0);
    }
    child_finish(child);
    check_pages(pages, PAGES, 2);
}

static const struct kind kinds[] = {
    {"share", share}, {"parent", parent}, {"last", last}, {"shared", shared}};

int main(int argc, char **argv)
{
    return probe(argc, argv, kinds, ARRAY_SIZE(kinds));
}
