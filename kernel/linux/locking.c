/* The system calls mlock, munlock and their kin. A range means the code at its offsets too. */
#include "kernel/linux/ranges.h"
#include "mm/fork.h"
#include "mm/mmap.h"

/* Returns how many pages of SPACE, in the SIZE bytes from offset START on, are locked or not. */
static uint32_t count_pages(const struct space *space, user_t start, uint32_t size, bool locked)
{
    linear_t from = space_base(space) + start;
    uint32_t bytes = 0;

    list_for_each (struct region, region, &space->regions, in_space)
        if (region->locked == locked && region->start < from + size && region->end > from)
            bytes += MIN(region->end, from + size) - MAX(region->start, from);
    return bytes / PAGE_SIZE;
}

/* Says whether each page of the range is in a region of one space or the other. */
static bool is_mapped_as_data_or_code(user_t start, uint32_t size)
{
    for (user_t next = start; next < start + size;) {
        const struct region *data = region_find(current->d_space, linear(next));
        const struct region *code = region_find(current->d_space->i_space, I_SPACE_BASE + next);

        if (!data && !code)
            return false;
        next = data ? data->end - D_SPACE_BASE : code->end - I_SPACE_BASE;
    }
    return true;
}

static bool lock_in(struct space *space, user_t start, uint32_t size, bool locked)
{
    return regions_lock(space, space_base(space) + start, space_base(space) + start + size, locked);
}

/* Locks or unlocks whatever is mapped in the range. Returns 0 or -ENOMEM. */
static int32_t set_locking(user_t start, uint32_t size, bool locked)
{
    struct space *d_space = current->d_space;
    uint32_t code = count_pages(d_space->i_space, start, size, !locked);

    if (locked &&
        locked_pages + code + count_pages(d_space, start, size, false) > locked_pages_limit())
        return -ENOMEM;
    if (code > 0 && !(space_own_i_space(d_space) && lock_in(d_space->i_space, start, size, locked)))
        return -ENOMEM;
    return lock_in(d_space, start, size, locked) ? 0 : -ENOMEM;
}

/* As on Linux, START need not be aligned, and every page that the bytes reach into counts. */
static int32_t set_locking_of_bytes(user_t start, uint32_t size, enum locking locking)
{
    if (!is_in_user_space(start, size))
        return start + size < start ? -EINVAL : -ENOMEM;
    user_t first = ROUND_DOWN(start, PAGE_SIZE);

    size = whole_pages(start + size) - first;
    if (!is_mapped_as_data_or_code(first, size) ||
        set_locking(first, size, locking != LOCKING_NONE) < 0)
        return -ENOMEM;
    /* If a page cannot be brought in, the call fails, but the range stays locked. Linux agrees. */
    return locking != LOCKING_AT_ONCE || populate_with_code(first, size) ? 0 : -ENOMEM;
}

int32_t sys_mlock2(user_t start, uint32_t size, uint32_t flags)
{
    if (flags & ~MLOCK_ONFAULT)
        return -EINVAL;
    return set_locking_of_bytes(start, size, flags ? LOCKING_ON_FAULT : LOCKING_AT_ONCE);
}

int32_t sys_mlock(user_t start, uint32_t size)
{
    return sys_mlock2(start, size, 0);
}

int32_t sys_munlock(user_t start, uint32_t size)
{
    return set_locking_of_bytes(start, size, LOCKING_NONE);
}

int32_t sys_mlockall(uint32_t flags)
{
    enum locking locking = flags & MCL_ONFAULT ? LOCKING_ON_FAULT : LOCKING_AT_ONCE;

    if ((flags & ~(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT)) || !(flags & ~MCL_ONFAULT))
        return -EINVAL;
    if ((flags & MCL_CURRENT) && set_locking(0, SPACE_SIZE, true) < 0)
        return -ENOMEM;
    if ((flags & MCL_CURRENT) && locking == LOCKING_AT_ONCE)
        populate_with_code(0, SPACE_SIZE);
    current->future_locking = flags & MCL_FUTURE ? locking : LOCKING_NONE;
    return 0;
}

int32_t sys_munlockall(void)
{
    current->future_locking = LOCKING_NONE;
    return set_locking(0, SPACE_SIZE, false);
}
