/* The life of a frame: free, used, leaving, and free again. */
#include "mm/store/frame.h"

#include "lib/panic.h"
#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/base/settings.h"
#include "mm/store/disk.h"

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

static bool must_be_written(const struct frame *frame)
{
    return frame->dirty && frame->transfer == TRANSFER_NONE && frame_slot_is_wanted(frame);
}

void frame_release(struct frame *frame, struct event_counts *owner)
{
    ASSERT(frame->users > 0);
    while (frame->users == 1 && must_be_written(frame)) /* again, if it fails at once */
        frame_write(frame, owner);
    if (--frame->users > 0)
        return;
    if (frame->transfer != TRANSFER_NONE) {
        frames.leaving++;
        return;
    }
    frame_forget_slot(frame);
    add_to_pool(frame);
}

void frame_remember_slot(struct frame *frame, slot_t slot)
{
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

/* It counts as clean from the start, so that a store while the write waits dirties it anew. */
void frame_write(struct frame *frame, struct event_counts *owner)
{
    frame->dirty = false;
    event_for(owner, EVENT_SWAP_OUT, frame_number(frame), frame->slot, 0);
    disk_submit(frame, TRANSFER_TO_SWAP);
}
