/*
 * The swap area. It is cut into slots, and each slot holds one page.
 *
 * Every page that a program may write is promised a slot when it is mapped. It gets the slot only
 * when it is first evicted. So memory is refused when a program asks for it, and never when the
 * program uses it. Nothing here sleeps.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "arch/paging.h"

/* The number of a slot. Slots count from 1. */
typedef uint32_t slot_t;
#define NO_SLOT 0U

/*
 * What is known of one slot. The PTE of each page that is not resident names its slot by number.
 * While the page is also in memory, the slot and the frame point to each other.
 */
struct slot {
    struct frame *frame; /* The frame that also holds the page, perhaps a newer version; or NULL. */
    uint16_t users;      /* Each PTE that names the slot is a user, and so is that frame. */
    bool shared;         /* It holds shared memory. The page keeps this slot and its promise. */
    bool blank;          /* It has never been written, so it stands for a page of zeros. */
};

struct swap {
    struct slot *slots; /* indexed by slot_t */
    char *ramdisk;      /* the contents of all slots */
    uint32_t total, free, promised;
};

extern struct swap swap;

/* Sets the swap area up. Returns false if the machine has too little memory. */
bool swap_init(void);

/* Promises slots to PAGES more pages. Returns false if the swap area could not hold them. */
bool swap_promise(uint32_t pages);
void swap_unpromise(uint32_t pages);

/*
 * Returns a blank slot with one user. It is WISH if that slot is free. Returns NO_SLOT if all slots
 * are in use, which lasts only until the disk has finished with the frames that are leaving.
 */
slot_t slot_allocate(slot_t wish);
/* Takes a user away from SLOT. The slot is free when it has none. */
void slot_release(slot_t slot);

/* Adds a user to SLOT. */
static inline void slot_hold(slot_t slot)
{
    swap.slots[slot].users++;
}

static inline void *slot_bytes(slot_t slot)
{
    return swap.ramdisk + (slot - 1) * PAGE_SIZE;
}
