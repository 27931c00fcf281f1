/*
 * The ramdisk, which behaves like a disk: it serves requests one by one, in order, and each takes
 * time. A request may move several pages, to or from any slots. Its first page takes the whole
 * time, and each further page a tenth of it. Nothing here sleeps.
 */
#pragma once

#include "lib/abi/events.h"
#include "mm/store/frame.h"

void disk_init(void);

/*
 * Puts the transfer of FRAME into the queue. Returns false, and queues nothing, if the disk is set
 * to take no time: the caller then finishes the transfer at once.
 */
bool disk_submit(struct frame *frame);

/*
 * All the transfers between these two calls make one request. The calls may be nested, and the
 * caller must not sleep between them. Any other transfer is a request of its own.
 */
void disk_begin_request(void);
void disk_end_request(void);

/* Returns when the first transfer in the queue will be due, or END_OF_TIME if there is none. */
cycles_t disk_next_due(void);
/* Takes that transfer out of the queue, and returns its frame. */
struct frame *disk_take_next(void);
/* Copies the page between FRAME and its slot. Returns false if the disk was told to fail. */
bool disk_move_bytes(struct frame *frame);

/* Returns what the events call the transfer of FRAME. */
static inline enum disk_work disk_work_of(const struct frame *frame)
{
    if (!frame_is_being_read(frame))
        return DISK_TO_SWAP;
    return slot_is_in_archive(frame->slot) ? DISK_FROM_FILE : DISK_FROM_SWAP;
}

/* Returns how long one request of that many pages takes. */
cycles_t disk_request_time(uint32_t pages);
