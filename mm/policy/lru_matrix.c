/* This version of LRU keeps a matrix. Bit j of row i says that frame i was used after frame j. */
#include "lib/string.h"
#include "policy.h"

static size_t row_size(uint32_t frames)
{
    return (frames + 7) / 8;
}

static size_t workspace_size(uint32_t frames)
{
    return frames * row_size(frames);
}

static uint8_t *row(const struct resident_set *set, uint32_t frame)
{
    return (uint8_t *)set->settings->workspace + frame * row_size(set->settings->frames);
}

/* Sets the row of PAGE's frame to ones, and then clears its column. */
static void use(struct resident_set *set, struct page *page)
{
    uint32_t frames = set->settings->frames;
    uint8_t *column = row(set, 0) + page->frame / 8;
    uint8_t others = ~(1 << page->frame % 8);

    memset(row(set, page->frame), 0xff, row_size(frames));
    for (uint32_t left = frames; left > 0; left--, column += row_size(frames))
        *column &= others;
}

/* A row holds all the ones of each row used before it, so one bit says which of two is lower. */
static struct page *choose(struct resident_set *set)
{
    struct page *lowest = set->hand;

    set_for_each (page, set)
        if (row(set, lowest->frame)[page->frame / 8] >> page->frame % 8 & 1)
            lowest = page;
    set->reason = "the lowest row of the matrix";
    return lowest;
}

POLICY("lru-matrix", .summary = "takes the page used longest ago, found by a matrix of bits",
       .choose = choose, .load = use, .use = use, .workspace_size = workspace_size,
       .max_frames = 4096, .shows = SHOWS_MATRIX);
