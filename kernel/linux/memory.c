/*
 * The system calls brk, mmap, munmap, mprotect, mremap and mincore. This file checks their
 * arguments by Linux's rules, and mm/ then changes the regions of D-space.
 */
#include "kernel/diagnose/crash.h"
#include "kernel/linux/calls.h"
#include "kernel/schedule/scheduler.h"
#include "mm/mmap.h"
#include "mm/store/frame.h"

/* mmap puts nothing below this offset, so that the use of a null pointer always faults. */
#define LOWEST_MMAP (64U << 10)

static linear_t linear(user_t offset)
{
    return D_SPACE_BASE + offset;
}

/* Rounds SIZE up to whole pages. A size too large for a space stays so, and does not overflow. */
static uint32_t whole_pages(uint32_t size)
{
    return ROUND_UP(MIN(size, SPACE_SIZE + 1), PAGE_SIZE);
}

/* Says whether the SIZE bytes at START lie in D-space, and no region holds any of them. */
static bool is_free(user_t start, uint32_t size)
{
    return is_in_user_space(start, size) &&
           regions_are_absent(current->d_space, linear(start), linear(start + size));
}

/* Says whether regions hold all of the SIZE bytes at START. */
static bool is_mapped(user_t start, uint32_t size)
{
    return is_in_user_space(start, size) &&
           regions_allow(current->d_space, linear(start), linear(start + size), ACCESS_NONE);
}

static bool unmap(user_t start, uint32_t size)
{
    return regions_unmap(current->d_space, linear(start), linear(start + size));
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
        .start = linear(top), .end = linear(new_top), .kind = REGION_ZEROS, .access = ACCESS_WRITE};

    if (end < current->heap_start || linear(new_top) > STACK_TOP - STACK_LIMIT - STACK_GAP)
        return current->heap_end;
    if (new_top > top ? is_free(top, new_top - top) && region_map(current->d_space, &more)
                      : unmap(new_top, top - new_top))
        current->heap_end = end;
    return current->heap_end;
}

/* Makes REGION show the file of OPEN from OFFSET on. Returns 0 or a negated error. */
static int32_t attach_file(struct region *region, const struct open_file *open, uint64_t offset)
{
    if (!open_for_reading(open) ||
        (!open_for_writing(open) && region->shared && region->access == ACCESS_WRITE))
        return -EACCES;
    if (open->stream != STREAM_FILE)
        return -ENODEV;
    /* Nobody can write the file, so a shared region of it can be paged like a private one. */
    region->kind = region->shared ? REGION_SHARED_FILE : REGION_FILE;
    region->shared = false;
    offset = MIN(offset, open->file.size);
    region->file_bytes = open->file.bytes + offset;
    region->file_size = open->file.size - offset;
    return 0;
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
    if (hint >= LOWEST_MMAP && is_free(hint, size) &&
        linear(hint + size) <= STACK_TOP - STACK_LIMIT - STACK_GAP)
        return hint;
    linear_t gap = regions_find_gap(current->d_space, size);

    return gap ? (int32_t)(gap - D_SPACE_BASE) : -ENOMEM;
}

int32_t sys_mmap2(user_t hint, uint32_t size, uint32_t protection, uint32_t flags, uint32_t number,
                  uint32_t page_offset)
{
    struct region region = {
        .kind = REGION_ZEROS, .access = access_for(protection), .shared = flags & MAP_SHARED};
    bool has_file = !(flags & MAP_ANONYMOUS);

    if (has_file && !descriptor_find(number))
        return -EBADF;
    if (size == 0 || ((flags & MAP_TYPE) != MAP_SHARED && (flags & MAP_TYPE) != MAP_PRIVATE))
        return -EINVAL;
    int32_t result =
        has_file ? attach_file(&region, descriptor_find(number), (uint64_t)page_offset * PAGE_SIZE)
                 : 0;

    if (result == 0)
        result = find_place(hint, whole_pages(size), flags);
    if (result < 0)
        return result;
    region.start = linear(result);
    region.end = region.start + whole_pages(size);
    return region_map(current->d_space, &region) ? result : -ENOMEM;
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

        if (region && !(region->kind == REGION_SHARED_FILE && (protection & PROT_WRITE)))
            reached = MIN(region->end, end);
        else
            error = region ? -EACCES : -ENOMEM;
    }
    return regions_protect(current->d_space, linear(start), reached, access_for(protection))
               ? error
               : -ENOMEM;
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
    return size == new_size || region_map(current->d_space, &more);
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
        return target;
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

int32_t sys_mincore(user_t start, uint32_t size, user_t result)
{
    if (start % PAGE_SIZE)
        return -EINVAL;
    if (!is_mapped(start, whole_pages(size)))
        return -ENOMEM;
    for (uint32_t page = 0; page < whole_pages(size) / PAGE_SIZE; page++) {
        const pte_t *pte = pte_find(current->d_space->directory, linear(start) + page * PAGE_SIZE);
        uint8_t in_memory = pte && ((*pte & PTE_RESIDENT) || frame_still_holding(*pte));

        if (copy_to_user(result + page, &in_memory, 1) < 0)
            return -EFAULT;
        if ((page + 1) % PAGE_SIZE == 0)
            scheduler_give_way();
    }
    return 0;
}
