/*
 * Slots. The disk is cut into slots, and each slot holds one page. The first slots are the swap
 * area. Those after it are the pages of the boot archive's files, which can only be read.
 *
 * Every private page that a program may write is promised a slot of swap when it is mapped. It gets
 * the slot only when it is first evicted. So memory is refused when a program asks for it, and
 * never when the program uses it. Nothing here sleeps.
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
    bool listed : 1;     /* It was made for a slot list, and has a promise of its own. */
    bool blank : 1;      /* It has never been written, so it stands for a page of zeros. */
    uint32_t : 6;        /* A count in the top bits of a word is the quickest to change. */
    uint32_t users : 24; /* Its users are the PTEs that name it, that frame, and its slot list. */
};

/* Where a slot of the archive has its bytes. They are not aligned, and zeros follow them. */
struct archive_page {
    const char *bytes;
    uint32_t size;
};

struct swap {
    struct slot *slots;                 /* all slots, indexed by slot_t */
    char *ramdisk;                      /* the contents of the swap area */
    uint32_t total, free, promised;     /* These count only the slots of the swap area. */
    struct archive_page *archive_pages; /* one for each slot above `total` */
    uint32_t archive_total;
};

extern struct swap swap;

/*
 * Sets up the swap area, and room for ARCHIVE_PAGES slots of the archive. Returns false if the
 * machine has too little memory.
 */
bool swap_init(uint32_t archive_pages);
/* Returns the next slot of the archive, which stands for SIZE BYTES and has one user for good. */
slot_t slot_add_to_archive(const char *bytes, uint32_t size);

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

static inline bool slot_is_in_archive(slot_t slot)
{
    return slot > swap.total;
}

/* Returns where a slot of the archive has its bytes. */
static inline struct archive_page slot_archive_page(slot_t slot)
{
    return swap.archive_pages[slot - swap.total - 1];
}

/* Returns the contents of a slot of the swap area. */
static inline void *slot_bytes(slot_t slot)
{
    return swap.ramdisk + (slot - 1) * PAGE_SIZE;
}

/* Copies the page in SLOT, of either kind, to PAGE. */
void slot_copy_to(void *page, slot_t slot);
