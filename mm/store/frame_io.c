/* Starts and finishes the transfers of frames, and frees a frame when nothing holds it back. */
#include "mm/store/frame_io.h"

#include "lib/panic.h"
#include "mm/store/disk.h"

/* A frame's number chooses the queue, so that a transfer wakes few processes besides its own. */
static struct list waiters[64];

static struct list *waiters_of(const struct frame *frame)
{
    return &waiters[frame_number(frame) % ARRAY_SIZE(waiters)];
}

void frame_io_init(void)
{
    disk_init();
    for (uint32_t i = 0; i < ARRAY_SIZE(waiters); i++)
        list_init(&waiters[i]);
}

static inline void finish_transfer(struct frame *frame)
{
    bool has_worked = disk_move_bytes(frame);

    event(EVENT_DISK_DONE, frame_number(frame), disk_work_of(frame), !has_worked);
    if (frame_is_being_read(frame))
        frame->unreadable = !has_worked;
    else if (!has_worked)
        frame->dirty = true;
    frame->transfer = TRANSFER_NONE;
    wake_all(waiters_of(frame));
}

static inline void start_transfer(struct frame *frame, enum transfer transfer)
{
    ASSERT(frame->users > 0 && frame->transfer == TRANSFER_NONE);
    frame->transfer = transfer;
    if (!disk_submit(frame))
        finish_transfer(frame);
}

void frame_read(struct frame *frame)
{
    start_transfer(frame, TRANSFER_READ);
}

/* The frame counts as clean from now on, so that a store while the write waits dirties it again. */
void frame_write(struct frame *frame, struct event_counts *owner)
{
    ASSERT(frame->slot != NO_SLOT && !slot_is_in_archive(frame->slot));
    frame->dirty = false;
    event_for(owner, EVENT_SWAP_OUT, frame_number(frame), frame->slot, 0);
    start_transfer(frame, TRANSFER_WRITE);
}

static bool must_be_written(const struct frame *frame)
{
    return frame->dirty && frame->transfer == TRANSFER_NONE && frame_slot_is_wanted(frame);
}

void frame_release(struct frame *frame, struct event_counts *owner)
{
    ASSERT(frame->users > 0);
    /* This is a loop because a disk that takes no time can fail at once. */
    while (frame->users == 1 && must_be_written(frame))
        frame_write(frame, owner);
    if (--frame->users > 0)
        return;
    if (frame->transfer != TRANSFER_NONE)
        frames.leaving++;
    else
        frame_free(frame);
}

void frame_sleep_on(const struct frame *frame)
{
    sleep_on(waiters_of(frame));
}

void frames_finish_transfers(cycles_t now)
{
    while (disk_next_due() <= now) {
        struct frame *frame = disk_take_next();

        finish_transfer(frame);
        /* A frame that was leaving is freed now, or written again if it is still dirty. */
        if (frame->users == 0)
            frame_release(frame_hold(frame), NULL);
    }
}
