/*
 * The system calls brk, mmap, munmap, mprotect and mremap. This file checks their arguments by
 * Linux's rules, and mm/ then changes the regions.
 */
#include "kernel/base/options.h"
#include "kernel/diagnose/crash.h"
#include "kernel/linux/ranges.h"
#include "mm/i_space.h"
#include "mm/mmap.h"

/* mmap puts nothing below this offset, so that the use of a null pointer always faults. */
#define LOWEST_MMAP (64U << 10)

/*
 * The flags that mmap honours. Linux gives no meaning to MAP_EXECUTABLE and MAP_STACK, and all
 * addresses here suit MAP_32BIT. Swap is promised even with MAP_NORESERVE, as on a Linux that does
 * not overcommit, so such a mapping is refused if it does not fit.
 */
enum {
    KNOWN_MAP_FLAGS = MAP_TYPE | MAP_FIXED | MAP_FIXED_NOREPLACE | MAP_ANONYMOUS | MAP_GROWSDOWN |
                      MAP_DENYWRITE | MAP_LOCKED | MAP_POPULATE | MAP_NONBLOCK | MAP_EXECUTABLE |
                      MAP_STACK | MAP_32BIT | MAP_NORESERVE
};

/* Says whether the SIZE bytes at START lie in D-space, and no region holds any of them. */
static bool is_free(user_t start, uint32_t size)
{
    return is_in_user_space(start, size) &&
           regions_are_absent(current->d_space, linear(start), linear(start + size));
}

static bool follow_in_i_space(user_t start, uint32_t size)
{
    return i_space_follow(current->d_space, linear(start), linear(start + size));
}

static bool unmap(user_t start, uint32_t size)
{
    return regions_unmap(current->d_space, linear(start), linear(start + size)) &&
           follow_in_i_space(start, size);
}

/* Maps a copy of REGION where nothing is mapped. Returns false if it cannot. */
static bool map(const struct region *region)
{
    if (!region_map(current->d_space, region))
        return false;
    if (i_space_follow(current->d_space, region->start, region->end))
        return true;
    unmap(region->start - D_SPACE_BASE, region->end - region->start);
    return false;
}

/* D-space is never executable. As on any x86, what may be executed or written may be read. */
static enum access access_for(uint32_t protection)
{
    if (protection & PROT_WRITE)
        return ACCESS_WRITE;
    return protection & (PROT_READ | PROT_EXEC) ? ACCESS_READ : ACCESS_NONE;
}

/* As on Linux, brk reports a failure by returning the old end of the program's heap. */
int32_t sys_brk(user_t end)
{
    user_t top = whole_pages(current->heap_end), new_top = whole_pages(end);
    struct region more = {
        .start = linear(top),
        .end = linear(new_top),
        .kind = REGION_ZEROS,
        .access = ACCESS_WRITE,
        .locked = current->future_locking != LOCKING_NONE,
    };

    if (end < current->heap_start || linear(new_top) > REGION_CEILING)
        return current->heap_end;
    if (new_top > top ? is_free(top, new_top - top) && map(&more) : unmap(new_top, top - new_top))
        current->heap_end = end;
    if (current->heap_end == end && current->future_locking == LOCKING_AT_ONCE)
        populate(more.start, more.end, true);
    return current->heap_end;
}

/* Returns 0 if OPEN allows a mapping like REGION, or else a negated error. */
static int32_t check_file(const struct region *region, const struct open_file *open)
{
    if (!open_for_reading(open) ||
        (!open_for_writing(open) && region->shared && region->access == ACCESS_WRITE))
        return -EACCES;
    return open->stream == STREAM_FILE || open->stream == STREAM_ZEROS ? 0 : -ENODEV;
}

/* Returns 0 if mmap can honour FLAGS for a region like REGION, or else a negated error. */
static int32_t check_flags(const struct region *region, uint32_t flags)
{
    uint32_t type = flags & MAP_TYPE;

    if (type == 0 || type > MAP_SHARED_VALIDATE ||
        (type == MAP_SHARED_VALIDATE && (flags & MAP_ANONYMOUS)))
        return -EINVAL;
    if (flags & MAP_HUGETLB)
        return -ENOMEM; /* There are no huge pages to be had. */
    if (flags & ~KNOWN_MAP_FLAGS)
        return type == MAP_SHARED_VALIDATE ? -EOPNOTSUPP : -EINVAL;
    return (flags & MAP_GROWSDOWN) && (region->shared || !(flags & MAP_ANONYMOUS)) ? -EINVAL : 0;
}

/*
 * Gives REGION its slot list, with a user for the caller to release: that of FILE, or a new one of
 * SIZE bytes for shared memory. Private memory needs none. Returns false if swap is full. May
 * sleep.
 */
static bool attach_slots(struct region *region, const struct file *file, uint32_t size)
{
    if (!file && !region->shared)
        return true;
    region->kind = REGION_FILE;
    if (file) {
        region->slots = file->slots;
        slot_list_hold(region->slots);
        return true;
    }
    region->slots = slot_list_create();
    if (!region->slots)
        return false;
    region->slots->has_no_file = true;
    return slot_list_grow(region->slots, size / PAGE_SIZE);
}

/*
 * Returns the offset at which a new region of SIZE bytes is to go, or a negated error. With
 * MAP_FIXED, it unmaps whatever was there.
 */
static int32_t find_place(user_t hint, uint32_t size, uint32_t flags)
{
    if (flags & (MAP_FIXED | MAP_FIXED_NOREPLACE)) {
        if (!is_in_user_space(hint, size))
            return -ENOMEM;
        if (hint % PAGE_SIZE)
            return -EINVAL;
        if (hint < LOWEST_MMAP)
            return -EPERM;
        if ((flags & MAP_FIXED_NOREPLACE) && !is_free(hint, size))
            return -EEXIST;
        return unmap(hint, size) ? (int32_t)hint : -ENOMEM;
    }
    hint = ROUND_DOWN(hint, PAGE_SIZE);
    if (hint >= LOWEST_MMAP && is_free(hint, size) && linear(hint + size) <= REGION_CEILING)
        return hint;
    linear_t gap = regions_find_gap(current->d_space, size);

    return gap ? (int32_t)(gap - D_SPACE_BASE) : -ENOMEM;
}

/* Finds a place for SIZE bytes like REGION, and maps them. Returns their offset or an error. */
static int32_t place_and_map(struct region *region, user_t hint, uint32_t size, uint32_t flags)
{
    if (region->locked && locked_pages + size / PAGE_SIZE > locked_pages_limit())
        return -EAGAIN;
    int32_t start = find_place(hint, size, flags);

    if (start < 0)
        return start;
    region->start = linear(start);
    region->end = region->start + size;
    if (flags & MAP_GROWSDOWN) {
        region->kind = REGION_STACK;
        region->lowest = MAX(region->end - STACK_LIMIT, linear(LOWEST_MMAP));
    }
    return map(region) ? start : -ENOMEM;
}

/*
 * A file that is mapped with PROT_EXEC runs from I-space. The loader marks its mappings with
 * MAP_DENYWRITE. Their code cannot be read, just as that of the program cannot.
 */
int32_t sys_mmap2(user_t hint, uint32_t size, uint32_t protection, uint32_t flags, uint32_t number,
                  uint32_t page_offset)
{
    const struct open_file *open = flags & MAP_ANONYMOUS ? NULL : descriptor_find(number);
    const struct file *file = open ? open->file : NULL;
    struct region region = {
        .kind = REGION_ZEROS,
        .access = access_for(protection),
        /* No file is as long as a space, and adding a region's pages to this cannot overflow. */
        .first_page = file ? MIN(page_offset, (uint32_t)INT32_MAX) : 0,
        .shared = flags & MAP_SHARED,
        .never_writable = open && (flags & MAP_SHARED) && !open_for_writing(open),
        .runs_as_code = protection & PROT_EXEC,
        .locked = (flags & MAP_LOCKED) || current->future_locking != LOCKING_NONE,
    };

    if (!(flags & MAP_ANONYMOUS) && !open)
        return -EBADF;
    int32_t result = size == 0 ? -EINVAL : check_flags(&region, flags);

    if (result == 0 && open)
        result = check_file(&region, open);
    if (result < 0)
        return result;
    if (file && region.runs_as_code && region.access == ACCESS_READ && (flags & MAP_DENYWRITE) &&
        !options.readable_code)
        region.access = ACCESS_NONE;

    size = whole_pages(size);
    result =
        attach_slots(&region, file, size) ? place_and_map(&region, hint, size, flags) : -ENOMEM;
    slot_list_release(region.slots);
    if (result >= 0 && ((flags & MAP_LOCKED) || current->future_locking == LOCKING_AT_ONCE ||
                        (flags & (MAP_POPULATE | MAP_NONBLOCK)) == MAP_POPULATE))
        populate_with_code(result, size);
    return result;
}

int32_t sys_munmap(user_t start, uint32_t size)
{
    if (start % PAGE_SIZE || size == 0 || !is_in_user_space(start, size))
        return -EINVAL;
    return unmap(start, whole_pages(size)) ? 0 : -ENOMEM;
}

/*
 * As on Linux, a hole or a forbidden region in the range makes the call fail, but the pages before
 * it are changed all the same.
 */
int32_t sys_mprotect(user_t start, uint32_t size, uint32_t protection)
{
    if (start % PAGE_SIZE || protection > (PROT_READ | PROT_WRITE | PROT_EXEC))
        return -EINVAL;
    if (size == 0)
        return 0;
    if (!is_in_user_space(start, size))
        return -ENOMEM;
    if (!is_mapped(start, 1) && crash_warn_if_code("mprotect of", start, protection & PROT_WRITE))
        return -EACCES;
    linear_t end = linear(start) + whole_pages(size), reached = linear(start);
    int32_t error = 0;

    while (reached < end && !error) {
        const struct region *region = region_find(current->d_space, reached);

        if (region && !(region->never_writable && (protection & PROT_WRITE)))
            reached = MIN(region->end, end);
        else
            error = region ? -EACCES : -ENOMEM;
    }
    bool has_changed = regions_protect(current->d_space, linear(start), reached,
                                       access_for(protection), protection & PROT_EXEC) &&
                       i_space_follow(current->d_space, linear(start), reached);

    return has_changed ? error : -ENOMEM;
}

/*
 * Maps the part that mremap adds when the SIZE bytes at START grow to NEW_SIZE bytes at TARGET.
 * That part goes at TARGET + SIZE, and continues the old region. Returns false if memory or swap
 * has run out.
 */
static bool map_extension(user_t start, uint32_t size, uint32_t new_size, user_t target)
{
    struct region more = region_slice(region_find(current->d_space, linear(start)),
                                      linear(start + size), linear(start + size));

    more.start = linear(target + size);
    more.end = linear(target + new_size);
    if (size == new_size)
        return true;
    if (more.slots && more.slots->has_no_file &&
        !slot_list_grow(more.slots, more.first_page + region_pages(&more)))
        return false;
    if (!map(&more))
        return false;
    if (more.locked)
        populate_with_code(target + size, new_size - size);
    return true;
}

/*
 * Moves SIZE bytes from START to TARGET, and grows them to NEW_SIZE. Returns TARGET or a negated
 * error. TARGET may itself be an error from find_place, which is then passed on.
 */
static int32_t move(user_t start, uint32_t size, uint32_t new_size, int32_t target)
{
    if (target < 0)
        return target;
    if (!map_extension(start, size, new_size, target))
        return -ENOMEM;
    if (region_move(current->d_space, linear(start), linear(start + size), linear(target)))
        return follow_in_i_space(start, size) && follow_in_i_space(target, size) ? target : -ENOMEM;
    unmap(target + size, new_size - size);
    return -ENOMEM;
}

int32_t sys_mremap(user_t start, uint32_t size, uint32_t new_size, uint32_t flags, user_t target)
{
    bool fixed = flags & MREMAP_FIXED;

    size = whole_pages(size);
    new_size = whole_pages(new_size);
    if (start % PAGE_SIZE || size == 0 || new_size == 0 || flags == MREMAP_FIXED ||
        flags > (MREMAP_MAYMOVE | MREMAP_FIXED))
        return -EINVAL;
    if (!is_mapped(start, 1))
        return -EFAULT;
    if (fixed && (target % PAGE_SIZE || !is_in_user_space(target, new_size) ||
                  (start < target + new_size && target < start + size)))
        return -EINVAL;
    if (new_size < size) {
        if (sys_munmap(start + new_size, size - new_size) < 0)
            return -EINVAL;
        size = new_size;
    }
    if (!fixed && new_size == size)
        return start;
    if (region_find(current->d_space, linear(start))->end - linear(start) < size)
        return -EFAULT;
    if (!fixed && is_free(start + size, new_size - size))
        return map_extension(start, size, new_size, start) ? (int32_t)start : -ENOMEM;
    if (!(flags & MREMAP_MAYMOVE))
        return -ENOMEM;
    return move(start, size, new_size,
                find_place(fixed ? target : 0, new_size, fixed ? MAP_FIXED : 0));
}
