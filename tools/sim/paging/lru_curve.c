/*
 * LRU's faults and writes for every number of frames, in one pass.
 *
 * With N frames, LRU holds the top N pages of one stack, ordered by last use. So a reference to a
 * page at depth D is a fault in every memory of fewer than D frames. Each use takes the next
 * stamp, and a page's depth is the number of stamps still held from its own on, which a Fenwick
 * tree counts. When the stamps run out, those held are renumbered.
 */
#include "paging/lru_curve.h"

#define CLEAN UINT32_MAX

struct stacked_page {
    uint32_t stamp;      /* from 1; 0 before its first use */
    uint32_t dirty_from; /* it is dirty in each memory of this many frames or more that holds it */
};

/* By number of frames. Until the end, each is the difference from the one before. */
struct totals {
    int64_t faults, writes;
};

struct lru_curve {
    struct stacked_page *pages;
    struct totals *totals;
    size_t page_capacity, totals_capacity;
    uint32_t stacked;

    uint32_t *tree, *holders; /* by stamp */
    uint32_t last_stamp, stamp_limit;
};

struct lru_curve *lru_curve_new(void)
{
    return allocate(1, sizeof(struct lru_curve));
}

static void tree_add(struct lru_curve *curve, uint32_t stamp, int change)
{
    for (uint32_t limit = curve->stamp_limit; stamp <= limit; stamp += stamp & -stamp)
        curve->tree[stamp] += change;
}

static uint32_t depth_of(const struct lru_curve *curve, const struct stacked_page *page)
{
    uint32_t below = 0;

    for (uint32_t stamp = page->stamp - 1; stamp > 0; stamp &= stamp - 1)
        below += curve->tree[stamp];
    return curve->stacked - below;
}

static void renumber(struct lru_curve *curve)
{
    uint32_t held = 0;

    for (uint32_t stamp = 1; stamp <= curve->last_stamp; stamp++) {
        uint32_t page = curve->holders[stamp];

        if (curve->pages[page].stamp == stamp) {
            curve->holders[++held] = page;
            curve->pages[page].stamp = held;
        }
    }
    curve->last_stamp = held;
    curve->stamp_limit = 2 * held + 256;
    curve->holders = reallocate(curve->holders, curve->stamp_limit + 1, sizeof(uint32_t));
    curve->tree = reallocate(curve->tree, curve->stamp_limit + 1, sizeof(uint32_t));
    /* A node counts the stamps above itself less its lowest bit, up to itself. */
    for (uint32_t stamp = 1; stamp <= curve->stamp_limit; stamp++)
        curve->tree[stamp] = MIN(stamp, held) - MIN(stamp & (stamp - 1), held);
}

/* Memories of fewer than DEPTH frames have evicted PAGE, and written it if it was dirty there. */
static void count_evictions(struct lru_curve *curve, struct stacked_page *page, uint32_t depth)
{
    if (page->dirty_from < depth) {
        curve->totals[page->dirty_from].writes++;
        curve->totals[depth].writes--;
        page->dirty_from = depth;
    }
}

static void take_reference(struct lru_curve *curve, struct reference reference)
{
    struct stacked_page *page = &curve->pages[reference.page];

    if (curve->last_stamp == curve->stamp_limit)
        renumber(curve);
    curve->totals[0].faults++;
    if (page->stamp) {
        uint32_t depth = depth_of(curve, page);

        curve->totals[depth].faults--;
        count_evictions(curve, page, depth);
        tree_add(curve, page->stamp, -1);
    } else {
        page->dirty_from = CLEAN;
        curve->stacked++;
    }
    if (reference.is_write)
        page->dirty_from = 1;
    page->stamp = ++curve->last_stamp;
    curve->holders[page->stamp] = reference.page;
    tree_add(curve, page->stamp, 1);
}

void lru_curve_add_batch(struct lru_curve *curve, const struct stream *stream)
{
    GROW(curve->pages, curve->page_capacity, stream->pages.count);
    GROW(curve->totals, curve->totals_capacity, stream->pages.count + 1);
    for (size_t i = stream->batch_start; i < stream->count; i++)
        if (!is_tick(stream->references[i]))
            take_reference(curve, stream->references[i]);
}

void lru_curve_end(struct lru_curve *curve)
{
    for (uint32_t page = 0; page < curve->stacked; page++)
        count_evictions(curve, &curve->pages[page], depth_of(curve, &curve->pages[page]));
    for (uint32_t frames = 1; frames <= curve->stacked; frames++) {
        curve->totals[frames].faults += curve->totals[frames - 1].faults;
        curve->totals[frames].writes += curve->totals[frames - 1].writes;
    }
}

uint64_t lru_curve_faults(const struct lru_curve *curve, uint64_t frames)
{
    return curve->totals[MIN(frames, curve->stacked)].faults;
}

uint64_t lru_curve_writes(const struct lru_curve *curve, uint64_t frames)
{
    return curve->totals[MIN(frames, curve->stacked)].writes;
}
