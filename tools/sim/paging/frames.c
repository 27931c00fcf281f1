/* Which of a machine's frames are free. */
#include "paging/frames.h"

struct frame *frames_take_lowest(struct frames *frames)
{
    size_t word = frames->first_free_word;

    while (word < frames->in_use_capacity && frames->in_use[word] == UINT64_MAX)
        word++;
    GROW(frames->in_use, frames->in_use_capacity, word + 1);
    frames->first_free_word = word;

    uint32_t number = word * 64 + __builtin_ctzll(~frames->in_use[word]);
    size_t block = number / BLOCK_FRAMES;

    frames->in_use[word] |= 1ULL << number % 64;
    GROW(frames->blocks, frames->block_capacity, block + 1); // NOLINT(bugprone-sizeof-expression)
    if (!frames->blocks[block])
        frames->blocks[block] = allocate(BLOCK_FRAMES, sizeof(struct frame));
    *frames_at(frames, number) = (struct frame){.page.frame = number};
    return frames_at(frames, number);
}

void frames_give_back(struct frames *frames, uint32_t number)
{
    frames->in_use[number / 64] &= ~(1ULL << number % 64);
    frames->first_free_word = MIN(frames->first_free_word, number / 64);
}
