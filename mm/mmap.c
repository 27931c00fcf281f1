/* Maps, unmaps, protects and moves ranges of a space, splitting and joining its regions. */
#include "mm/mmap.h"

#include "mm/base/heap.h"
#include "mm/store/disk.h"
#include "mm/tables/mapping.h"

static SLAB(region_slab, struct region);

static struct region *insert(struct space *space, const struct region *model)
{
    struct region *above = region_next(space, model->start);
    struct region *region = space->region_count < MAX_REGIONS ? slab_allocate(&region_slab) : NULL;

    if (region) {
        *region = *model;
        list_insert_before(above ? &above->in_space : &space->regions, &region->in_space);
        space->region_count++;
    }
    return region;
}

static void discard(struct space *space, struct region *region)
{
    list_remove(&region->in_space);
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

static bool continues(const struct region *lower, const struct region *upper)
{
    if (lower->end != upper->start)
        return false;
    struct region next = region_slice(lower, upper->start, upper->end);

    return next.kind == upper->kind && next.access == upper->access &&
           next.shared == upper->shared && next.promised == upper->promised &&
           next.file_bytes == upper->file_bytes && next.file_size == upper->file_size;
}

/* Joins regions that differ in nothing, so that a heap grown step by step stays one region. */
static void join_neighbours(struct space *space)
{
    struct region *lower = NULL;

    list_for_each (struct region, region, &space->regions, in_space) {
        if (lower && continues(lower, region)) {
            lower->end = region->end;
            discard(space, region);
        } else {
            lower = region;
        }
    }
}

static uint32_t promised_pages(const struct region *region)
{
    return region->promised ? region_pages(region) : 0;
}

bool region_add(struct space *space, const struct region *model)
{
    if (!swap_promise(promised_pages(model)))
        return false;
    if (insert(space, model))
        return true;
    swap_unpromise(promised_pages(model));
    return false;
}

static bool create_tables(struct space *space, linear_t start, linear_t end)
{
    for (linear_t address = ROUND_DOWN(start, TABLE_SPAN); address < end; address += TABLE_SPAN)
        if (!pte_create(space->directory, address))
            return false;
    return true;
}

/* Shared memory is pages that fork cannot part, because every copy of a PTE names one slot. */
static bool give_shared_slots(struct space *space, const struct region *region)
{
    uint32_t pages = region_pages(region);

    if (pages > swap.free || !create_tables(space, region->start, region->end) ||
        !swap_promise(pages))
        return false;
    for (linear_t address = region->start; address < region->end; address += PAGE_SIZE) {
        slot_t slot = slot_allocate(NO_SLOT);

        swap.slots[slot].shared = true;
        pte_set(pte_find(space->directory, address), address, pte_for_slot(slot));
    }
    return true;
}

bool region_map(struct space *space, const struct region *model)
{
    struct region region = *model;

    region.promised |= !region.shared && region.access == ACCESS_WRITE;
    /* An I-space's tables must all be there before a directory points to them. */
    if (space_is_text(space) && !create_tables(space, region.start, region.end))
        return false;
    if (!region_add(space, &region))
        return false;
    if (region.shared && !give_shared_slots(space, &region)) {
        regions_unmap(space, region.start, region.end);
        return false;
    }
    join_neighbours(space);
    return true;
}

/* A dirty page that another process still wants is written. All such pages go in one request. */
static void drop_pages(struct space *space, const struct region *region)
{
    disk_begin_request();
    space_for_each_pte (pte, address, space, region->start, region->end) {
        if (*pte & PTE_RESIDENT) {
            mapping_take_bits(pte_mapping(pte));
            mapping_destroy(pte_mapping(pte), 0);
        } else if (*pte & PTE_SWAPPED) {
            slot_release(pte_slot(*pte));
        }
        space->working_set -= is_in_working_set(space, pte_extra(pte)->ws_last_use);
        pte_set(pte, address, 0);
        pte_extra(pte)->ws_last_use = 0;
    }
    disk_end_request();
    claim_update(space);
}

static bool is_within(const struct region *region, linear_t start, linear_t end)
{
    return region->start >= start && region->end <= end;
}

bool regions_unmap(struct space *space, linear_t start, linear_t end)
{
    if (!split_at(space, start) || !split_at(space, end))
        return false;
    list_for_each (struct region, region, &space->regions, in_space) {
        if (is_within(region, start, end)) {
            drop_pages(space, region);
            swap_unpromise(promised_pages(region));
            discard(space, region);
        }
    }
    return true;
}

static bool needs_promise(const struct region *region, enum access access)
{
    return access == ACCESS_WRITE && !region->shared && !region->promised;
}

bool regions_protect(struct space *space, linear_t start, linear_t end, enum access access)
{
    uint32_t pages = 0;

    if (!split_at(space, start) || !split_at(space, end))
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
        }
    }
    /* Rights are taken away now. They are given at the next fault, from the region. */
    space_for_each_pte (pte, address, space, start, end)
        if (*pte & PTE_RESIDENT)
            mapping_restrict(pte_mapping(pte), access);
    join_neighbours(space);
    return true;
}

bool region_move(struct space *space, linear_t start, linear_t end, linear_t target)
{
    if (!split_at(space, start) || !split_at(space, end) ||
        !create_tables(space, target, target + (end - start)))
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
    join_neighbours(space);
    return true;
}
