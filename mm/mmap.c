/* Maps, unmaps, protects and moves ranges of a space, splitting and joining its regions. */
#include "mm/mmap.h"

#include "mm/base/heap.h"
#include "mm/pages.h"
#include "mm/tables/mapping.h"

static SLAB(region_slab, struct region);

static struct region *insert(struct space *space, const struct region *model)
{
    struct region *above = region_next(space, model->start);
    struct region *region = space->region_count < MAX_REGIONS ? slab_allocate(&region_slab) : NULL;

    if (region) {
        *region = *model;
        list_insert_before(above ? &above->in_space : &space->regions, &region->in_space);
        slot_list_hold(region->slots);
        space->region_count++;
    }
    return region;
}

static void discard(struct space *space, struct region *region)
{
    list_remove(&region->in_space);
    slot_list_release(region->slots);
    slab_free(&region_slab, region);
    space->region_count--;
}

/* Cuts the region that lies across ADDRESS in two, if there is one. Returns false if it cannot. */
static bool split_at(struct space *space, linear_t address)
{
    struct region *lower = region_find(space, address);

    if (!lower || lower->start == address)
        return true;
    struct region upper = region_slice(lower, address, lower->end);

    lower->end = address;
    if (insert(space, &upper))
        return true;
    lower->end = upper.end;
    return false;
}

/* Cuts regions so that each lies either inside the range from START up to END, or outside it. */
static bool split_around(struct space *space, linear_t start, linear_t end)
{
    return split_at(space, start) && split_at(space, end);
}

static bool is_within(const struct region *region, linear_t start, linear_t end)
{
    return region->start >= start && region->end <= end;
}

/* Says whether UPPER is just what LOWER would be if it went on. */
static bool continues(const struct region *lower, const struct region *upper)
{
    if (lower->end != upper->start)
        return false;
    struct region next = region_slice(lower, upper->start, upper->end);

    return next.kind == upper->kind && next.access == upper->access && next.slots == upper->slots &&
           next.first_page == upper->first_page && next.shared == upper->shared &&
           next.promised == upper->promised && next.never_writable == upper->never_writable &&
           next.runs_as_code == upper->runs_as_code && next.locked == upper->locked &&
           next.reading == upper->reading && next.at_fork == upper->at_fork &&
           next.lowest == upper->lowest;
}

/*
 * Joins LOWER and the next region if they differ in nothing, so that a heap which grows step by
 * step stays one region. Returns whether it did.
 */
static bool join_to_next(struct space *space, struct region *lower)
{
    struct region *upper = list_first(&lower->in_space, struct region, in_space);

    if (lower->in_space.next == &space->regions || !continues(lower, upper))
        return false;
    lower->end = upper->end;
    discard(space, upper);
    return true;
}

static void join_all(struct space *space)
{
    for (struct list *link = space->regions.next; link != &space->regions; link = link->next)
        while (join_to_next(space, CONTAINER_OF(link, struct region, in_space)))
            continue;
}

static bool create_tables(struct space *space, linear_t start, linear_t end)
{
    for (linear_t address = ROUND_DOWN(start, TABLE_SPAN); address < end; address += TABLE_SPAN)
        if (!pte_create(space->directory, address))
            return false;
    return true;
}

static bool needs_promise(const struct region *region, enum access access)
{
    return access == ACCESS_WRITE && !region->shared && !region->promised;
}

/* I-space shows the file's own pages. So a private region that may have changed them cannot run. */
static bool can_run_as_code(const struct region *region)
{
    return region->slots && !region->slots->has_no_file && !region->promised;
}

bool region_map(struct space *space, const struct region *model)
{
    struct region region = *model;

    region.promised |= needs_promise(&region, region.access);
    region.runs_as_code &= can_run_as_code(&region);
    /* An I-space's tables must all be there before another directory shares them. */
    if ((space_is_text(space) && !create_tables(space, region.start, region.end)) ||
        !region_reserve(&region, region_pages(&region)))
        return false;
    struct region *added = insert(space, &region);

    if (!added) {
        region_unreserve(&region, region_pages(&region));
        return false;
    }
    join_to_next(space, added);
    if (added->in_space.previous != &space->regions)
        join_to_next(space, list_last(&added->in_space, struct region, in_space));
    return true;
}

bool regions_unmap(struct space *space, linear_t start, linear_t end)
{
    if (!split_around(space, start, end))
        return false;
    list_for_each (struct region, region, &space->regions, in_space) {
        if (is_within(region, start, end)) {
            pages_drop(space, region->start, region->end);
            region_unreserve(region, region_pages(region));
            discard(space, region);
        }
    }
    return true;
}

bool region_move(struct space *space, linear_t start, linear_t end, linear_t target)
{
    if (!split_around(space, start, end) || !create_tables(space, target, target + (end - start)))
        return false;
    struct region *old = region_find(space, start);
    struct region moved = *old;

    moved.start = target;
    moved.end = target + (end - start);
    if (!insert(space, &moved))
        return false;
    discard(space, old);

    space_for_each_pte (pte, address, space, start, end) {
        linear_t new_address = target + (address - start);
        pte_t *new_pte = pte_find(space->directory, new_address);

        if (*pte & PTE_RESIDENT)
            mapping_move(pte_mapping(pte), new_pte, new_address);
        pte_set(new_pte, new_address, *pte);
        *pte_extra(new_pte) = *pte_extra(pte);
        pte_set(pte, address, 0);
        pte_extra(pte)->ws_last_use = 0;
    }
    join_all(space);
    return true;
}

bool regions_protect(struct space *space, linear_t start, linear_t end, enum access access,
                     bool as_code)
{
    uint32_t pages = 0;

    if (!split_around(space, start, end))
        return false;
    list_for_each (struct region, region, &space->regions, in_space)
        if (is_within(region, start, end) && needs_promise(region, access))
            pages += region_pages(region);
    if (!swap_promise(pages))
        return false;

    list_for_each (struct region, region, &space->regions, in_space) {
        if (is_within(region, start, end)) {
            region->promised |= needs_promise(region, access);
            region->access = access;
            region->runs_as_code = as_code && can_run_as_code(region);
        }
    }
    /* Rights are taken away now. They are given at the next fault, from the region. */
    space_for_each_pte (pte, address, space, start, end)
        if (*pte & PTE_RESIDENT)
            mapping_restrict(pte_mapping(pte), access);
    join_all(space);
    return true;
}

bool regions_lock(struct space *space, linear_t start, linear_t end, bool locked)
{
    uint32_t pages = 0;

    if (!split_around(space, start, end))
        return false;
    list_for_each (struct region, region, &space->regions, in_space)
        if (is_within(region, start, end) && region->locked != locked)
            pages += region_pages(region);
    if (locked && locked_pages + pages > locked_pages_limit())
        return false;

    locked_pages = locked ? locked_pages + pages : locked_pages - pages;
    list_for_each (struct region, region, &space->regions, in_space)
        if (is_within(region, start, end))
            region->locked = locked;
    space_for_each_pte (pte, address, space, start, end) {
        if ((*pte & PTE_RESIDENT) && locked)
            mapping_lock(pte_mapping(pte));
        else if (pte_is_locked(pte))
            mapping_join_set(pte_mapping(pte));
    }
    join_all(space);
    return true;
}

bool regions_set_reading(struct space *space, linear_t start, linear_t end, enum reading reading)
{
    if (!split_around(space, start, end))
        return false;
    list_for_each (struct region, region, &space->regions, in_space)
        if (is_within(region, start, end))
            region->reading = reading;
    join_all(space);
    return true;
}

bool regions_set_at_fork(struct space *space, linear_t start, linear_t end, enum at_fork at_fork)
{
    if (!split_around(space, start, end))
        return false;
    list_for_each (struct region, region, &space->regions, in_space)
        if (is_within(region, start, end))
            region->at_fork = at_fork;
    join_all(space);
    return true;
}
