/*
 * Belady's optimal policy takes the page whose next use is farthest away.
 *
 * The frames play a knock-out tournament, so that no fault has to read them all. The tournament
 * lies in the workspace. So a set under opt must not share its settings with another set, and a
 * page may leave it only as a victim.
 */
#include "policy.h"

/*
 * Node 1 is the final, and node N holds the higher score of nodes 2N and 2N + 1. Frame F enters at
 * node frames + F. After the nodes come the pages, by frame.
 */
static size_t workspace_size(uint32_t frames)
{
    return frames * (2 * sizeof(uint64_t) + sizeof(struct page *));
}

static struct page **pages(const struct resident_set *set)
{
    return (struct page **)((uint64_t *)set->settings->workspace + 2 * set->settings->frames);
}

/* Gives FRAME a SCORE, and replays its matches as far as their results change. */
static void enter(struct resident_set *set, uint32_t frame, uint64_t score)
{
    uint64_t *nodes = set->settings->workspace;

    for (uint32_t at = set->settings->frames + frame; at > 0 && nodes[at] != score; at /= 2) {
        nodes[at] = score;
        score = MAX(score, nodes[at ^ 1]);
    }
}

/* A later next use scores higher. Of two equal next uses, the lower frame scores higher. */
static void use(struct resident_set *set, struct page *page)
{
    page->counter = NEVER - set->next_use;
    pages(set)[page->frame] = page;
    enter(set, page->frame, (uint64_t)set->next_use << 32 | ~page->frame);
}

static struct page *choose(struct resident_set *set)
{
    const uint64_t *nodes = set->settings->workspace;
    struct page *victim = pages(set)[~(uint32_t)nodes[1]];
    bool is_done_with = nodes[1] >> 32 == NEVER;

    if (is_done_with && set->settings->ties != TIES_LOWEST)
        victim = set_lowest(set, rank_by_counter);
    enter(set, victim->frame, 0);
    set->reason = is_done_with ? "never used again" : "its next use is farthest away";
    return victim;
}

POLICY("opt", .summary = "takes the page whose next use is farthest away", .choose = choose,
       .use = use, .workspace_size = workspace_size, .needs_future = true, .heeds = HEEDS_TIES);
