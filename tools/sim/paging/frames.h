/* A machine's frames. They are made a block at a time, when first needed, and never move. */
#pragma once

#include "common/support.h"
#include "mm/policy/policy.h"

enum { BLOCK_FRAMES = 256 };

struct frame {
    struct page page;
    struct machine *machine;
    uint32_t *pte;
};

/* All zeros is a memory with every frame free. */
struct frames {
    struct frame **blocks;
    size_t block_capacity;
    uint64_t *in_use; /* a bit for each frame */
    size_t in_use_capacity, first_free_word;
};

/* The free frame with the lowest number. All but that number is zero. */
struct frame *frames_take_lowest(struct frames *frames);
void frames_give_back(struct frames *frames, uint32_t number);

static inline struct frame *frames_at(const struct frames *frames, uint32_t number)
{
    return &frames->blocks[number / BLOCK_FRAMES][number % BLOCK_FRAMES];
}

/* Whether PAGE is that of a frame in use. */
static inline bool frames_hold(const struct frames *frames, const struct page *page)
{
    uint32_t number = page->frame;

    return number / 64 < frames->in_use_capacity &&
           frames->in_use[number / 64] >> number % 64 & 1 &&
           &frames_at(frames, number)->page == page;
}

static inline struct frame *frame_of(const struct page *page)
{
    return CONTAINER_OF(page, struct frame, page);
}
