/*
 * Reading and writing frames, and letting go of them. A read or a write is only started here. The
 * disk finishes it later, and whoever needs the result sleeps in frame_sleep_on.
 */
#pragma once

#include "mm/base/event.h"
#include "mm/store/frame.h"

void frame_io_init(void);

/* Starts to read FRAME from its slot. Does not sleep. */
void frame_read(struct frame *frame);
/*
 * Starts to write FRAME to its slot. The write counts for OWNER, which may be NULL. Does not sleep.
 */
void frame_write(struct frame *frame, struct event_counts *owner);

/*
 * Takes a user away from FRAME. When the last user goes, the frame is freed. If it is dirty and
 * someone still wants the page, it is written first, and is leaving until then. Does not sleep.
 */
void frame_release(struct frame *frame, struct event_counts *owner);

/*
 * Sleeps until the disk has finished with FRAME. It may wake sooner, so the caller must look again.
 */
void frame_sleep_on(const struct frame *frame);

/*
 * Finishes the transfers whose time is up at NOW, as a real disk's interrupt would. The timer and
 * the idle loop call this. Does not sleep.
 */
void frames_finish_transfers(cycles_t now);
