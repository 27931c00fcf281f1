/* This version of LRU counts all references, and stamps each page with the count at its use. */
#include "policy.h"

static size_t workspace_size(uint32_t frames)
{
    (void)frames;
    return sizeof(uint64_t);
}

static void load(struct resident_set *set, struct page *page)
{
    const uint64_t *references = set->settings->workspace;

    page->counter = *references;
}

static void use(struct resident_set *set, struct page *page)
{
    uint64_t *references = set->settings->workspace;

    page->counter = ++*references;
}

static bool restore(struct resident_set *set, struct page *page, uint64_t stamp)
{
    uint64_t *references = set->settings->workspace;

    page->counter = stamp;
    *references = MAX(*references, stamp);
    return true;
}

static struct page *choose(struct resident_set *set)
{
    set->reason = "the lowest time stamp";
    return set_lowest(set, rank_by_counter);
}

POLICY("lru-counter", .summary = "takes the page used longest ago, found by time stamps",
       .choose = choose, .load = load, .use = use, .workspace_size = workspace_size,
       .restore = restore, .shows = SHOWS_COUNTER);
