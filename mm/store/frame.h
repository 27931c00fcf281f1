/*
 * Frames: the physical pages that programs compete for. A frame is always in one of three states.
 *
 *   free      It is in the pool.
 *   in use    At least one PTE names it.
 *   leaving   No PTE names it, but the disk is still busy with it. After that it is free.
 *
 * A frame remembers its slot, and the slot remembers its frame. So a clean page is not written
 * again, and a process that faults on a page which another has in memory finds it there. Shared
 * memory, files and libraries need nothing more than that. Nothing here sleeps.
 */
#pragma once

#include "mm/base/services.h"
#include "mm/store/swap.h"

/* What the disk is doing with a frame. */
enum transfer { TRANSFER_NONE, TRANSFER_READ, TRANSFER_WRITE };

/*
 * What is known of one frame. Mappings point to it by its number. It points to its slot, and not
 * back to its mappings: it only counts them.
 */
struct frame {
    struct frame *next;     /* the next frame in the pool, or in the disk's queue */
    slot_t slot;            /* the slot that also holds the page, or NO_SLOT */
    uint32_t transfer : 2;  /* enum transfer */
    bool dirty : 1;         /* It differs from its slot. The M bit in a PTE may say so too. */
    bool unreadable : 1;    /* The disk failed to read the page into it. */
    bool opens_request : 1; /* It is the first frame of a disk request. */
    uint32_t : 3;           /* A count in the top bits of a word is the quickest to change. */
    uint32_t users : 24;    /* how many PTEs name the frame */
};

struct frames {
    struct frame *table; /* indexed by the frames' numbers */
    char *memory;        /* the contents of all frames */
    struct frame *pool;  /* the list of free frames */
    uint32_t total, free, least_free, leaving;
    uint32_t mappings;   /* the resident pages of all spaces; several may share one frame */
    struct list changed; /* Processes sleep here until a frame is free, or can be freed. */
};

extern struct frames frames;

/* Sets the frames up, all free. Returns false if the machine has too little memory. */
bool frames_init(void);
/* Puts the free frames in order, the lowest first. A frame that is freed later goes in front. */
void frames_sort_pool(void);

/* Takes a frame from the pool, and gives it one user. The caller has made sure that one is free. */
struct frame *frame_allocate(void);
/* Puts FRAME, which has no user and no transfer, into the pool. Callers use frame_release. */
void frame_free(struct frame *frame);

/* Links FRAME and SLOT to each other. The frame takes the place of one of the slot's users. */
void frame_remember_slot(struct frame *frame, slot_t slot);
/* Parts FRAME from its slot, if it has one. The page is then dirty, as no slot holds it. */
void frame_forget_slot(struct frame *frame);

/* Adds a user to a frame that was found through its slot or a PTE, and returns the frame. */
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
    return frame->transfer == TRANSFER_READ;
}

/* Says whether FRAME holds changes that have not reached its slot yet. */
static inline bool frame_is_modified(const struct frame *frame)
{
    return frame->dirty || frame->transfer == TRANSFER_WRITE;
}

/* Says whether the slot of FRAME has another user, who will want to find the page there. */
static inline bool frame_slot_is_wanted(const struct frame *frame)
{
    return frame->slot != NO_SLOT && swap.slots[frame->slot].users > 1;
}
