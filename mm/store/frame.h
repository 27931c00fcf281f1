/*
 * Frames: the physical pages that programs compete for. A frame remembers its slot, and the slot
 * its frame. So a clean page is not written again, and whoever faults on a slot whose page is
 * still in memory finds it there. That is all there is to shared memory, too.
 */
#pragma once

#include "mm/base/event.h"
#include "mm/base/services.h"
#include "mm/store/swap.h"
#include "mm/tables/page_table.h"

enum transfer { TRANSFER_NONE, TRANSFER_FROM_SWAP, TRANSFER_FROM_FILE, TRANSFER_TO_SWAP };

struct frame {
    struct frame *next;     /* in the free pool, or in the disk's queue */
    slot_t slot;            /* or NO_SLOT */
    uint16_t users;         /* the PTEs that name it */
    uint8_t transfer;       /* enum transfer: what the disk is doing with it */
    bool dirty : 1;         /* it differs from its slot or its file; an M bit may say so, too */
    bool unreadable : 1;    /* its read failed */
    bool opens_request : 1; /* it is the first page of a disk request */
};

struct frames {
    struct frame *table;
    char *memory;
    struct frame *pool; /* the free ones */
    uint32_t total, free, least_free;
    uint32_t leaving;    /* have no user, and will be free when the disk has done with them */
    uint32_t mappings;   /* resident pages in all spaces, of which several may share one frame */
    struct list changed; /* woken when a frame may have become free, or possible to free */
};

extern struct frames frames;

/* False if there is too little memory. */
bool frames_init(void);
/* Puts the free frames in order, the lowest first. A frame that is freed later goes in front. */
void frames_sort_pool(void);

/* Takes a frame, with one user, from the pool, which allocation_make_room has filled. */
struct frame *frame_allocate(void);
/* The last user's release frees it, after writing it for OWNER if anyone still wants its slot. */
void frame_release(struct frame *frame, struct event_counts *owner);

/* The frame takes over one of the slot's users. */
void frame_remember_slot(struct frame *frame, slot_t slot);
void frame_forget_slot(struct frame *frame);
/* Starts to write a dirty frame to its slot. */
void frame_write(struct frame *frame, struct event_counts *owner);

/* Adds a user to a frame that was found through its slot or a PTE, and returns it. */
static inline struct frame *frame_hold(struct frame *frame)
{
    if (frame->users++ == 0)
        frames.leaving--;
    return frame;
}

static inline uint32_t frame_number(const struct frame *frame)
{
    return frame - frames.table;
}

static inline void *frame_bytes(const struct frame *frame)
{
    return frames.memory + frame_number(frame) * PAGE_SIZE;
}

static inline bool frame_is_being_read(const struct frame *frame)
{
    return frame->transfer == TRANSFER_FROM_SWAP || frame->transfer == TRANSFER_FROM_FILE;
}

/* Does a page that is not resident depend on this frame's slot? */
static inline bool frame_slot_is_wanted(const struct frame *frame)
{
    return frame->slot != NO_SLOT && swap.slots[frame->slot].users > 1;
}

/* The frame that still holds a swapped page, for a sharer or for its write; or NULL. */
static inline struct frame *frame_still_holding(pte_t pte)
{
    return pte & PTE_SWAPPED ? swap.slots[pte_slot(pte)].frame : NULL;
}

/* Says whether that frame is also in use, so that mapping the page would take no further frame. */
static inline bool frame_is_held_by_another(pte_t pte)
{
    return frame_still_holding(pte) && frame_still_holding(pte)->users > 0;
}
