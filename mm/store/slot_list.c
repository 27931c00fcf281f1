/* Keeps the slots of files and of shared memory. */
#include "mm/store/slot_list.h"

#include "arch/x86.h"
#include "lib/panic.h"
#include "mm/base/heap.h"

/* How many pages lie under a node of the lowest level, and under one of the middle level. */
enum { LEAF_SPAN = SLOT_NODE_LENGTH, MIDDLE_SPAN = SLOT_NODE_LENGTH * LEAF_SPAN };

LIST(slot_lists);

static SLAB(list_slab, struct slot_list);
static SLAB(node_slab, struct slot_node);

struct slot_list *slot_list_create(void)
{
    struct slot_list *list = slab_allocate(&list_slab);

    if (list) {
        *list = (struct slot_list){.users = 1};
        list_append(&slot_lists, &list->in_slot_lists);
    }
    return list;
}

struct slot_list *slot_list_in_archive(const char *bytes, uint32_t size)
{
    struct slot_list *list = slot_list_create();

    for (uint32_t offset = 0; list && offset < size; offset += PAGE_SIZE) {
        slot_t slot = slot_add_to_archive(bytes + offset, MIN(size - offset, PAGE_SIZE));

        if (list->pages++ == 0)
            list->archive_start = slot;
    }
    return list;
}

void slot_list_hold(struct slot_list *list)
{
    if (list)
        list->users++;
}

void slot_list_release(struct slot_list *list)
{
    if (!list || --list->users > 0)
        return;
    if (list->archive_start == NO_SLOT)
        slot_list_shrink(list, 0);
    list_remove(&list->in_slot_lists);
    slab_free(&list_slab, list);
}

static struct slot_node *middle_of(const struct slot_list *list, uint32_t page)
{
    return list->root.entries[page / MIDDLE_SPAN].below;
}

static struct slot_node *leaf_of(const struct slot_list *list, uint32_t page)
{
    return middle_of(list, page)->entries[page % MIDDLE_SPAN / LEAF_SPAN].below;
}

slot_t slot_list_at(const struct slot_list *list, uint32_t page)
{
    ASSERT(page < list->pages);
    if (list->archive_start != NO_SLOT)
        return list->archive_start + page;
    return leaf_of(list, page)->entries[page % LEAF_SPAN].slot;
}

/* Makes the nodes that PAGE is the first to need. Returns false if the kernel is out of memory. */
static bool add_nodes(struct slot_list *list, uint32_t page)
{
    if (page % LEAF_SPAN != 0)
        return true;
    struct slot_node *leaf = slab_allocate(&node_slab);

    if (!leaf)
        return false;
    if (page % MIDDLE_SPAN == 0)
        list->root.entries[page / MIDDLE_SPAN].below = slab_allocate(&node_slab);
    if (!middle_of(list, page)) {
        slab_free(&node_slab, leaf);
        return false;
    }
    middle_of(list, page)->entries[page % MIDDLE_SPAN / LEAF_SPAN].below = leaf;
    return true;
}

/* The caller has made sure that a slot is free and can be promised. */
static bool add_page(struct slot_list *list)
{
    uint32_t page = list->pages;

    if (!add_nodes(list, page))
        return false;
    swap_promise(1);
    slot_t slot = slot_allocate(NO_SLOT);

    swap.slots[slot].listed = true;
    leaf_of(list, page)->entries[page % LEAF_SPAN].slot = slot;
    list->pages++;
    return true;
}

/* Returns how many pages LIST could have now. */
static uint32_t most_pages(const struct slot_list *list)
{
    return list->pages + MIN(swap.free, swap.total - swap.promised);
}

bool slot_list_grow(struct slot_list *list, uint32_t pages)
{
    ASSERT(list->archive_start == NO_SLOT);
    /* Each frame that is leaving may be the last to hold a slot, and that slot's promise. */
    while (pages > most_pages(list)) {
        if (pages > most_pages(list) + frames.leaving)
            return false;
        sleep_on(&frames.changed);
    }
    uint32_t old_pages = list->pages;

    while (list->pages < pages) {
        if (!add_page(list)) {
            slot_list_shrink(list, old_pages);
            return false;
        }
    }
    return true;
}

void slot_list_shrink(struct slot_list *list, uint32_t pages)
{
    ASSERT(list->archive_start == NO_SLOT);
    while (list->pages > pages) {
        slot_release(slot_list_at(list, list->pages - 1));
        uint32_t page = --list->pages;

        if (page % LEAF_SPAN == 0)
            slab_free(&node_slab, leaf_of(list, page));
        if (page % MIDDLE_SPAN == 0)
            slab_free(&node_slab, middle_of(list, page));
    }
}

char *slot_list_bytes(const struct slot_list *list, uint32_t page, bool will_write)
{
    ASSERT(list->archive_start == NO_SLOT);
    slot_t slot = slot_list_at(list, page);
    struct frame *frame = swap.slots[slot].frame;

    /* A read that is under way takes the slot's bytes only when it ends, so it sees a change. */
    if (frame && !frame_is_being_read(frame) && !frame->unreadable) {
        frame->dirty |= will_write;
        return frame_bytes(frame);
    }
    if (swap.slots[slot].blank)
        cpu_zero_page(slot_bytes(slot));
    swap.slots[slot].blank &= !will_write;
    return slot_bytes(slot);
}
