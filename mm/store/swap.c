/* Allocates swap slots, and counts promises. */
#include "mm/store/swap.h"

#include "lib/panic.h"
#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/base/settings.h"

struct swap swap;

bool swap_init(void)
{
    swap.total = swap.free = settings.swap_bytes / PAGE_SIZE;
    uint32_t table_size = (swap.total + 1) * sizeof(struct slot);

    swap.ramdisk = heap_reserve(swap.total * PAGE_SIZE);
    swap.slots = heap_reserve(table_size);
    if (!swap.ramdisk || !swap.slots)
        return false;
    memset(swap.slots, 0, table_size);
    return true;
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
    if (swap.slots[slot].shared)
        swap_unpromise(1);
}
