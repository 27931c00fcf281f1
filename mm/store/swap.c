/* Keeps the table of slots, allocates those of the swap area, and counts promises. */
#include "mm/store/swap.h"

#include "arch/x86.h"
#include "lib/panic.h"
#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/base/settings.h"

struct swap swap;

/* A PTE has 20 bits for the number of a slot. */
enum { MOST_SLOTS = 1 << 20 };

static uint32_t archive_room;

bool swap_init(uint32_t archive_pages)
{
    swap.total = swap.free = settings.swap_bytes / PAGE_SIZE;
    archive_room = archive_pages;
    if (archive_pages >= MOST_SLOTS - swap.total)
        return false;
    uint32_t table_size = (1 + swap.total + archive_pages) * sizeof(struct slot);

    swap.ramdisk = heap_reserve(swap.total * PAGE_SIZE);
    swap.slots = heap_reserve(table_size);
    swap.archive_pages = heap_reserve(archive_pages * sizeof(struct archive_page));
    if (!swap.ramdisk || !swap.slots || !swap.archive_pages)
        return false;
    memset(swap.slots, 0, table_size);
    return true;
}

slot_t slot_add_to_archive(const char *bytes, uint32_t size)
{
    ASSERT(swap.archive_total < archive_room && size <= PAGE_SIZE);
    swap.archive_pages[swap.archive_total++] = (struct archive_page){bytes, size};
    slot_t slot = swap.total + swap.archive_total;

    slot_hold(slot);
    return slot;
}

void slot_copy_to(void *page, slot_t slot)
{
    if (!slot_is_in_archive(slot)) {
        cpu_copy_page(page, slot_bytes(slot));
        return;
    }
    struct archive_page from = slot_archive_page(slot);

    memcpy(page, from.bytes, from.size);
    memset((char *)page + from.size, 0, PAGE_SIZE - from.size);
}

bool swap_promise(uint32_t pages)
{
    if (pages > swap.total - swap.promised)
        return false;
    swap.promised += pages;
    return true;
}

void swap_unpromise(uint32_t pages)
{
    ASSERT(pages <= swap.promised);
    swap.promised -= pages;
}

/* The search goes on from the last slot found, so that slots taken together are neighbours. */
static slot_t next_free_slot(void)
{
    static slot_t slot;

    do
        slot = slot < swap.total ? slot + 1 : 1;
    while (swap.slots[slot].users > 0);
    return slot;
}

slot_t slot_allocate(slot_t wish)
{
    if (swap.free == 0)
        return NO_SLOT;
    bool granted = wish != NO_SLOT && wish <= swap.total && swap.slots[wish].users == 0;
    slot_t slot = granted ? wish : next_free_slot();

    swap.slots[slot] = (struct slot){.users = 1, .blank = true};
    swap.free--;
    return slot;
}

void slot_release(slot_t slot)
{
    ASSERT(swap.slots[slot].users > 0);
    if (--swap.slots[slot].users > 0)
        return;
    swap.free++;
    if (swap.slots[slot].listed)
        swap_unpromise(1);
}
