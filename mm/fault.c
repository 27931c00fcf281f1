/* What happens at a page fault. docs/page-fault.md follows one through this file. */
#include "mm/fault.h"

#include "mm/base/settings.h"
#include "mm/control/allocation.h"
#include "mm/paging/page_in.h"
#include "mm/paging/working_set.h"

/* Makes the page at PTE the process's own, as a rule by copying. May sleep, and lose the page. */
static void copy_on_write(struct space *d_space, const struct region *region, pte_t *pte)
{
    struct frame *shared = mapping_frame(pte_mapping(pte));

    /* The other sharers have been evicted. They keep the slot, we keep the frame: no copy. */
    if (shared->users == 1 && !shared->dirty && shared->transfer == TRANSFER_NONE) {
        frame_forget_slot(shared);
        return;
    }
    allocation_make_room_for_copy(d_space);
    if (!(*pte & PTE_RESIDENT) || !mapping_is_copy_on_write(pte_mapping(pte), region))
        return;
    struct frame *copy = frame_allocate();

    cpu_copy_page(frame_bytes(copy), frame_bytes(shared));
    copy->dirty = true;
    mapping_change_frame(pte_mapping(pte), copy);
    mapping_event(EVENT_COW_COPY, pte_mapping(pte), frame_number(copy));
}

/* Would hardware with R and M bits of its own have let this access through? */
static bool is_only_for_soft_bits(const struct mapping *mapping, const struct region *region,
                                  enum access access)
{
    return settings.soft_bits && mapping->state != MAPPING_IN_TRANSIT &&
           !(access == ACCESS_WRITE && mapping_is_copy_on_write(mapping, region));
}

/* The access is a legal one, to the page at ADDRESS. */
static enum fault_result make_accessible(struct space *d_space, const struct region *region,
                                         linear_t address, enum access access)
{
    struct space *space = space_at(d_space, address);
    pte_t *pte = pte_create(space->directory, address);

    if (!pte)
        return FAULT_NO_MEMORY;

    /* Find a frame, evicting a page if none is free, and wait for the disk to fill it. */
    if (!(*pte & PTE_RESIDENT)) {
        progress_note_miss(d_space, address);
        working_set_begin_miss(d_space, space, pte);
        enum fault_result result = page_in(d_space, region, address);

        working_set_end_miss(d_space, space);
        if (result != FAULT_HANDLED)
            return result;
    } else if (is_only_for_soft_bits(pte_mapping(pte), region, access)) {
        mapping_event(EVENT_SOFT_FAULT, pte_mapping(pte), 0);
    }

    /* Someone who shares the text may be reading it in already. */
    if (pte_mapping(pte)->state == MAPPING_IN_TRANSIT)
        return page_in_wait_for_another();
    progress_pin(d_space, pte_mapping(pte));

    /* A writer gets its own copy of a page that it has shared since fork. */
    if (access == ACCESS_WRITE && mapping_is_copy_on_write(pte_mapping(pte), region))
        copy_on_write(d_space, region, pte);

    /* Make the PTE valid, unless the page was evicted during the copy: then it faults again. */
    if (*pte & PTE_RESIDENT) {
        mapping_note_use(pte_mapping(pte));
        mapping_enable(pte_mapping(pte), region, access);
    }
    return FAULT_HANDLED;
}

enum fault_result fault_handle(struct space *d_space, linear_t address, enum access access)
{
    struct space *space = space_at(d_space, address);
    linear_t page = ROUND_DOWN(address, PAGE_SIZE);
    struct region *region = region_find(space, page);

    /* Is the access legal? */
    if (!region) {
        region = region_stack_above(space, page);
        if (!region)
            return FAULT_UNMAPPED;
        if (!region_grow_stack(region, page))
            return FAULT_NO_STACK;
        event(EVENT_STACK_GROWN, space->id, page, 0);
    }
    if (access > region->access)
        return FAULT_FORBIDDEN;
    if (region_is_past_its_file(region, page))
        return FAULT_PAST_THE_END;
    return make_accessible(d_space, region, page, access);
}
