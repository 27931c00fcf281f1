/* The system calls madvise, msync and mincore, which concern the pages of mapped memory. */
#include "kernel/linux/ranges.h"
#include "kernel/schedule/scheduler.h"
#include "mm/mmap.h"
#include "mm/pages.h"

static bool any_is_locked(linear_t start, linear_t end)
{
    for_each_region_in (region, start, end)
        if (region->locked)
            return true;
    return false;
}

static bool any_has_slot_list(linear_t start, linear_t end)
{
    for_each_region_in (region, start, end)
        if (region->slots)
            return true;
    return false;
}

/* Brings in the pages that would otherwise have to wait for the disk. */
static void read_early(linear_t start, linear_t end)
{
    for (linear_t page = start; page < end && !current->fatal_signal; page += PAGE_SIZE) {
        const pte_t *pte = pte_find(current->d_space->directory, page);

        if (pte && *pte ? *pte & PTE_SWAPPED : region_find(current->d_space, page)->slots != NULL)
            populate(page, page + PAGE_SIZE, false);
        if (page % TABLE_SPAN == 0)
            scheduler_give_way();
    }
}

static int32_t populate_for(enum access access, linear_t start, linear_t end)
{
    if (!regions_allow(current->d_space, start, end, access))
        return -EINVAL;
    return populate(start, end, access == ACCESS_WRITE) ? 0 : -EFAULT;
}

static int32_t set_reading(enum reading reading, linear_t start, linear_t end)
{
    return regions_set_reading(current->d_space, start, end, reading) ? 0 : -EAGAIN;
}

static int32_t set_at_fork(enum at_fork at_fork, linear_t start, linear_t end)
{
    return regions_set_at_fork(current->d_space, start, end, at_fork) ? 0 : -EAGAIN;
}

/* Does ACTION to the pages of the range, none of which may be locked. */
static int32_t take_away(void (*action)(struct space *, linear_t, linear_t), linear_t start,
                         linear_t end)
{
    if (any_is_locked(start, end))
        return -EINVAL;
    action(current->d_space, start, end);
    return 0;
}

/* Advice that the kernel cannot follow is refused. */
static int32_t follow(uint32_t advice, linear_t start, linear_t end)
{
    switch (advice) {
    case MADV_NORMAL:
        return set_reading(READING_NORMAL, start, end);
    case MADV_RANDOM:
        return set_reading(READING_RANDOM, start, end);
    case MADV_SEQUENTIAL:
        return set_reading(READING_SEQUENTIAL, start, end);
    case MADV_WILLNEED:
        read_early(start, end);
        return 0;
    case MADV_POPULATE_READ:
        return populate_for(ACCESS_READ, start, end);
    case MADV_POPULATE_WRITE:
        return populate_for(ACCESS_WRITE, start, end);
    case MADV_DONTNEED:
        return take_away(pages_drop, start, end);
    case MADV_FREE:
        return any_has_slot_list(start, end) ? -EINVAL : take_away(pages_drop, start, end);
    case MADV_PAGEOUT:
        return take_away(pages_evict, start, end);
    case MADV_DONTFORK:
        return set_at_fork(AT_FORK_OMIT, start, end);
    case MADV_WIPEONFORK:
        return any_has_slot_list(start, end) ? -EINVAL : set_at_fork(AT_FORK_WIPE, start, end);
    case MADV_DOFORK:
    case MADV_KEEPONFORK:
        return set_at_fork(AT_FORK_SHARE, start, end);
    case MADV_UNMERGEABLE:
    case MADV_NOHUGEPAGE:
    case MADV_DONTDUMP:
    case MADV_DODUMP:
        return 0; /* These hold already: no pages are merged, none is huge, and nothing is dumped.
                   */
    default:
        return -EINVAL;
    }
}

int32_t sys_madvise(user_t start, uint32_t size, uint32_t advice)
{
    if (start % PAGE_SIZE)
        return -EINVAL;
    if (!is_mapped(start, whole_pages(size)))
        return -ENOMEM;
    return follow(advice, linear(start), linear(start) + whole_pages(size));
}

/* Reads of a file see its mappings' changes at once. This call writes them to the file's slots. */
int32_t sys_msync(user_t start, uint32_t size, uint32_t flags)
{
    if (start % PAGE_SIZE || (flags & ~(MS_ASYNC | MS_INVALIDATE | MS_SYNC)) ||
        ((flags & MS_ASYNC) && (flags & MS_SYNC)))
        return -EINVAL;
    if (!is_mapped(start, whole_pages(size)))
        return -ENOMEM;
    linear_t from = linear(start), to = from + whole_pages(size);

    if ((flags & MS_INVALIDATE) && any_is_locked(from, to))
        return -EBUSY;
    for_each_region_in (region, from, to)
        if (region->shared)
            pages_clean(current->d_space, MAX(region->start, from), MIN(region->end, to));
    if (flags & MS_SYNC)
        pages_wait_for_disk(current->d_space, from, to);
    return 0;
}

/* A page also counts as in memory if its frame is there for another process, or another mapping. */
static bool is_in_memory(linear_t page)
{
    const pte_t *pte = pte_find(current->d_space->directory, page);

    if (pte && *pte)
        return (*pte & PTE_RESIDENT) || frame_still_holding(*pte);
    slot_t slot = region_slot_at(region_find(current->d_space, page), page);

    return slot != NO_SLOT && swap.slots[slot].frame;
}

int32_t sys_mincore(user_t start, uint32_t size, user_t result)
{
    if (start % PAGE_SIZE)
        return -EINVAL;
    if (!is_mapped(start, whole_pages(size)))
        return -ENOMEM;
    for (uint32_t page = 0; page < whole_pages(size) / PAGE_SIZE; page++) {
        uint8_t in_memory = is_in_memory(linear(start) + page * PAGE_SIZE);

        if (copy_to_user(result + page, &in_memory, 1) < 0)
            return -EFAULT;
        if ((page + 1) % PAGE_SIZE == 0)
            scheduler_give_way();
    }
    return 0;
}
