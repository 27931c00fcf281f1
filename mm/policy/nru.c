/* NRU (not recently used) sorts pages into four classes by R and M, and takes from the lowest. */
#include "policy.h"

static uint64_t class_of(const struct resident_set *set, const struct page *page)
{
    (void)set;
    return 2 * page_is_referenced(page) + page_is_modified(page);
}

static struct page *choose(struct resident_set *set)
{
    static const char *const reasons[] = {
        "in class 0: R=0 and M=0",
        "in class 1, the lowest with a page: R=0 and M=1",
        "in class 2, the lowest with a page: R=1 and M=0",
        "every page is in class 3: R=1 and M=1",
    };
    struct page *victim = set_lowest(set, class_of);

    set->reason = reasons[class_of(set, victim)];
    return victim;
}

static void tick(struct resident_set *set)
{
    set_for_each (page, set)
        page_clear_referenced(page);
}

POLICY("nru", .summary = "takes a page of the lowest class 2R+M", .choose = choose, .tick = tick,
       .shows = SHOWS_R | SHOWS_M, .heeds = HEEDS_TIES);
