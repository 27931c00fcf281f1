/*
 * The slots of the swap area, and promises. Every page that a program may write is promised a
 * slot when it is mapped, so memory is refused when it is asked for, never when it is used.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "arch/paging.h"

typedef uint32_t slot_t; /* from 1 */
#define NO_SLOT 0U

struct slot {
    struct frame *frame; /* which also holds the page, perhaps a newer version; or NULL */
    uint16_t users;      /* the PTEs that name it, and that frame */
    bool shared;         /* a page of shared memory: it keeps this slot, and the slot's promise */
    bool blank;          /* never written: it stands for zeros */
};

struct swap {
    struct slot *slots;
    char *ramdisk;
    uint32_t total, free, promised;
};

extern struct swap swap;

/* False if there is too little memory. */
bool swap_init(void);

/* False if the swap area could not hold that many more pages. */
bool swap_promise(uint32_t pages);
void swap_unpromise(uint32_t pages);

/* A slot with one user: WISH if that is free. NO_SLOT if all are, for the moment, in use. */
slot_t slot_allocate(slot_t wish);
void slot_release(slot_t slot);

static inline void slot_hold(slot_t slot)
{
    swap.slots[slot].users++;
}

static inline void *slot_bytes(slot_t slot)
{
    return swap.ramdisk + (slot - 1) * PAGE_SIZE;
}
