/* Looks things up in a space's list of regions, and counts what regions have set aside. */
#include "mm/tables/region.h"

/* The addresses below this stay unmapped, so that null pointers fault. */
#define LOWEST_GAP (D_SPACE_BASE + (64U << 10))

/* This is the smallest memory that the kernel runs in. */
enum { LEAST_UNLOCKED_FRAMES = 16 };

uint32_t locked_pages;

struct region *region_next(const struct space *space, linear_t address)
{
    list_for_each (struct region, region, &space->regions, in_space)
        if (region->end > address)
            return region;
    return NULL;
}

struct region *region_find(const struct space *space, linear_t address)
{
    struct region *region = region_next(space, address);

    return region && region->start <= address ? region : NULL;
}

bool regions_allow(const struct space *space, linear_t start, linear_t end, enum access access)
{
    list_for_each (struct region, region, &space->regions, in_space)
        if (region->start <= start && start < region->end && region->access >= access)
            start = region->end;
    return start >= end;
}

bool regions_are_absent(const struct space *space, linear_t start, linear_t end)
{
    struct region *region = region_next(space, start);

    return !region || region->start >= end;
}

linear_t regions_find_gap(const struct space *space, uint32_t size)
{
    const linear_t ceiling = REGION_CEILING;
    linear_t gap_start = LOWEST_GAP, found = 0;

    if (size > ceiling - gap_start)
        return 0;
    list_for_each (struct region, region, &space->regions, in_space) {
        if (MIN(region->start, ceiling) - size >= gap_start)
            found = MIN(region->start, ceiling) - size;
        gap_start = MAX(gap_start, region->end);
    }
    return ceiling - size >= gap_start ? ceiling - size : found;
}

uint32_t regions_size(const struct space *space)
{
    uint32_t pages = 0;

    list_for_each (struct region, region, &space->regions, in_space)
        if (region->access != ACCESS_NONE)
            pages += region_pages(region);
    return pages;
}

struct region *region_stack_above(const struct space *space, linear_t address)
{
    struct region *region = region_next(space, address);

    return region && region->kind == REGION_STACK && address >= region->lowest ? region : NULL;
}

bool region_grow_stack(struct region *stack, linear_t address)
{
    if (!region_reserve(stack, (stack->start - address) / PAGE_SIZE))
        return false;
    stack->start = address;
    return true;
}

uint32_t locked_pages_limit(void)
{
    return frames.total - MAX(frames.total / 4, (uint32_t)LEAST_UNLOCKED_FRAMES);
}

bool region_reserve(const struct region *region, uint32_t pages)
{
    if ((region->locked && locked_pages + pages > locked_pages_limit()) ||
        (region->promised && !swap_promise(pages)))
        return false;
    locked_pages += region->locked ? pages : 0;
    return true;
}

void region_unreserve(const struct region *region, uint32_t pages)
{
    if (region->promised)
        swap_unpromise(pages);
    locked_pages -= region->locked ? pages : 0;
}

struct region region_slice(const struct region *region, linear_t start, linear_t end)
{
    struct region slice = *region;

    slice.start = start;
    slice.end = end;
    slice.first_page = region->slots ? region_page_at(region, start) : 0;
    return slice;
}
