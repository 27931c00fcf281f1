/*
 * Slot lists. To mm/, a file is a list of slots, one for each of its pages, and so is a piece of
 * shared memory. The list is a user of each of its slots. Because a slot remembers its frame, all
 * else follows from that:
 *
 *   - Everyone who maps a page of the list finds the same frame.
 *   - A private mapping is copied at a write, since the list still wants the slot.
 *   - What is written through a shared mapping reaches the slot, as any dirty page does.
 *
 * Only slot_list_grow sleeps.
 */
#pragma once

#include "mm/store/frame.h"

enum { SLOT_NODE_LENGTH = 64 };

/* The slots of a list in swap are found through a tree of three levels, like a page table. */
struct slot_node {
    union {
        struct slot_node *below;
        slot_t slot;
    } entries[SLOT_NODE_LENGTH];
};

/* Regions point to a slot list, and so does its file. It points only to its slots. */
struct slot_list {
    struct list in_slot_lists;
    uint32_t users;
    uint32_t pages;
    slot_t archive_start;  /* A list in the archive has the slots from this one on, in a row. */
    bool has_no_file;      /* It is shared memory, which only its regions know of. */
    struct slot_node root; /* A list in swap has its slots here. */
};

extern struct list slot_lists;

/* Returns an empty list in swap with one user, or NULL if the kernel is out of memory. */
struct slot_list *slot_list_create(void);
/* Returns a list for SIZE BYTES of the archive, or NULL. Its slots are never given back. */
struct slot_list *slot_list_in_archive(const char *bytes, uint32_t size);

/* Adds a user to LIST, and takes one away. The last user frees it. LIST may be NULL. */
void slot_list_hold(struct slot_list *list);
void slot_list_release(struct slot_list *list);

/* Returns the slot of page number PAGE, which LIST must have. */
slot_t slot_list_at(const struct slot_list *list, uint32_t page);

/*
 * Adds pages of zeros to a list in swap until it has at least PAGES. Returns false, and changes
 * nothing, if they cannot be promised or the kernel is out of memory. It may sleep until the disk
 * gives slots back, but only before it changes anything.
 */
bool slot_list_grow(struct slot_list *list, uint32_t pages);
/* Cuts a list in swap down to PAGES. mm/pages.h has the call that also unmaps what is cut off. */
void slot_list_shrink(struct slot_list *list, uint32_t pages);

/*
 * Returns the newest bytes of page number PAGE of a list in swap: those of its frame if it has one.
 * So reads, writes and mappings always agree. The pointer is good until the caller sleeps.
 */
char *slot_list_bytes(const struct slot_list *list, uint32_t page, bool will_write);
