/*
 * Belady's optimum: take the page whose next use is farthest away.
 *
 * The frames play a knock-out tournament, so that no fault has to read them all. It lies in the
 * workspace, so opt needs settings of its own, for one set that only its victims leave.
 */
#include "policy.h"

/* Node 1 is the final, and node N is won by node 2N or 2N + 1. Frame F enters at frames + F. */
struct node {
    vtime_t next_use;
    struct page *page;
};

static size_t workspace_size(uint32_t frames)
{
    return 2 * frames * sizeof(struct node);
}

static bool beats(const struct node *node, const struct node *rival)
{
    if (node->next_use != rival->next_use)
        return node->next_use > rival->next_use;
    return node->page && (!rival->page || node->page->frame < rival->page->frame);
}

/* Puts ENTRY in FRAME's place, and replays its matches as far as their results change. */
static void enter(struct resident_set *set, uint32_t frame, struct node entry)
{
    struct node *tree = set->settings->workspace;

    for (uint32_t at = set->settings->frames + frame; at > 0; at /= 2) {
        if (tree[at].page == entry.page && tree[at].next_use == entry.next_use)
            break;
        tree[at] = entry;
        if (beats(&tree[at ^ 1], &entry))
            entry = tree[at ^ 1];
    }
}

static void use(struct resident_set *set, struct page *page)
{
    page->counter = NEVER - set->next_use;
    enter(set, page->frame, (struct node){set->next_use, page});
}

static struct page *choose(struct resident_set *set)
{
    struct node winner = ((struct node *)set->settings->workspace)[1];

    if (winner.next_use == NEVER && set->settings->ties == TIES_RANDOM)
        winner.page = set_lowest(set, rank_by_counter);
    enter(set, winner.page->frame, (struct node){0});
    set->reason = winner.next_use == NEVER ? "never used again" : "its next use is farthest away";
    return winner.page;
}

POLICY("opt", .summary = "takes the page whose next use is farthest away", .choose = choose,
       .use = use, .workspace_size = workspace_size, .needs_future = true, .heeds = HEEDS_TIES);
