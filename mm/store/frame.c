/* Keeps the pool of free frames, and the links between frames and slots. */
#include "mm/store/frame.h"

#include "lib/panic.h"
#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/base/settings.h"

struct frames frames;

static void add_to_pool(struct frame *frame)
{
    *frame = (struct frame){.next = frames.pool};
    frames.pool = frame;
    frames.free++;
    wake_all(&frames.changed);
}

bool frames_init(void)
{
    frames.total = frames.least_free = settings.replacement.frames;
    frames.memory = heap_reserve(frames.total * PAGE_SIZE);
    frames.table = heap_reserve(frames.total * sizeof(struct frame));
    if (!frames.memory || !frames.table)
        return false;
    list_init(&frames.changed);
    memset(frames.table, 0, frames.total * sizeof(struct frame));
    frames_sort_pool();
    return true;
}

void frames_sort_pool(void)
{
    frames.pool = NULL;
    frames.free = 0;
    for (uint32_t number = frames.total; number-- > 0;)
        if (frames.table[number].users == 0 && frames.table[number].transfer == TRANSFER_NONE)
            add_to_pool(&frames.table[number]);
}

struct frame *frame_allocate(void)
{
    struct frame *frame = frames.pool;

    ASSERT(frame);
    frames.pool = frame->next;
    frames.free--;
    frames.least_free = MIN(frames.least_free, frames.free);
    frame->users = 1;
    return frame;
}

void frame_free(struct frame *frame)
{
    ASSERT(frame->users == 0 && frame->transfer == TRANSFER_NONE);
    frame_forget_slot(frame);
    add_to_pool(frame);
}

void frame_remember_slot(struct frame *frame, slot_t slot)
{
    ASSERT(frame->slot == NO_SLOT && !swap.slots[slot].frame);
    frame->slot = slot;
    swap.slots[slot].frame = frame;
}

void frame_forget_slot(struct frame *frame)
{
    if (frame->slot == NO_SLOT)
        return;
    swap.slots[frame->slot].frame = NULL;
    slot_release(frame->slot);
    frame->slot = NO_SLOT;
    frame->dirty = true;
}
