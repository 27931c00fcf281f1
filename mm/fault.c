/*
 * The steps of a page fault. Start with fault_handle, at the bottom; docs/page-fault.md follows one
 * fault from there. A first reader can skip the calls whose names begin with pin_, read_ahead_ or
 * working_set_, those that count or note something, and the events.
 *
 * Other processes run whenever this one sleeps. They may evict its pages, and bring in the pages
 * that it shares with them. So after each call that may sleep, the code looks at the PTE again.
 * FAULT_HANDLED means only "run the instruction again", which may cause another fault.
 *
 * PTE_RESIDENT says that the page has a frame. The MMU can use the page only when mapping_enable
 * has set PTE_PRESENT too.
 */
#include "mm/fault.h"

#include "mm/control/allocation.h"
#include "mm/control/read_ahead.h"
#include "mm/paging/page_in.h"
#include "mm/paging/pin.h"
#include "mm/paging/working_set.h"
#include "mm/store/disk.h"

/*
 * Gives the process its own copy of the shared page that has PTE. May sleep. If the page is evicted
 * meanwhile, or is no longer shared, no copy is made.
 */
static void copy_on_write(struct space *d_space, const struct region *region, pte_t *pte)
{
    struct frame *shared = mapping_frame(pte_mapping(pte));

    /* If the others need only the slot, they keep the slot and we keep the frame, with no copy. */
    if (shared->users == 1 && !shared->dirty && shared->transfer == TRANSFER_NONE) {
        frame_forget_slot(shared);
        return;
    }
    allocation_make_room_for_copy(d_space);
    if (!(*pte & PTE_RESIDENT) || !mapping_is_copy_on_write(pte_mapping(pte), region))
        return;
    /* Only this process brings in its data pages, so a page still resident is still in `shared`. */
    struct frame *copy = frame_allocate();

    cpu_copy_page(frame_bytes(copy), frame_bytes(shared));
    copy->dirty = true;
    mapping_change_frame(pte_mapping(pte), copy);
    mapping_event(EVENT_COW_COPY, pte_mapping(pte), frame_number(copy));
}

/* Brings the page at ADDRESS, which has PTE, into memory for the process of D_SPACE. May sleep. */
static enum fault_result page_in(struct space *d_space, const struct region *region,
                                 linear_t address, pte_t *pte)
{
    struct space *space = space_at(d_space, address);
    pte_t missing = *pte;
    uint32_t room = 0; /* This counts the free frames that this page and read-ahead may use. */
    LIST(in_transit);

    pin_note_miss(d_space, address);
    set_note_miss(space->set, space_page_identity(space, address));

    /* Get a free frame, unless the page is still in one. If none is free, a victim is evicted. */
    page_in_wait_until_written_out(pte);
    if (*pte == missing && !frame_still_holding(*pte))
        room =
            allocation_make_room(d_space, space, read_ahead_frames_wanted(space, region, address));
    if (*pte != missing) /* Another process has changed the PTE, so we must start again. */
        return FAULT_HANDLED;

    /* Ask the disk for the page. */
    if (page_needs_the_disk(*pte))
        event(EVENT_MAJOR_FAULT, space->id, address, pte_slot(*pte));
    disk_begin_request();
    struct mapping *mapping = page_in_start(space, address, pte, &in_transit);

    if (mapping)
        read_ahead_cluster(space, region, address, room, &in_transit);
    disk_end_request();
    if (!mapping)
        return FAULT_NO_MEMORY;

    /* Sleep until the page is there. If the read fails, the PTE gets its slot back. */
    page_in_finish(&in_transit);
    return *pte & PTE_SWAPPED ? FAULT_DISK_ERROR : FAULT_HANDLED;
}

/* Makes the PTE for ADDRESS allow ACCESS, which is legal in REGION. May sleep. */
static enum fault_result make_accessible(struct space *d_space, const struct region *region,
                                         linear_t address, enum access access)
{
    struct space *space = space_at(d_space, address);
    pte_t *pte = pte_create(space->directory, address);

    if (!pte)
        return FAULT_NO_MEMORY;

    /* Bring the page into memory, if it is not there. */
    if (!(*pte & PTE_RESIDENT)) {
        region_supply_slot(region, address, pte);
        working_set_begin_miss(d_space, space, pte);
        enum fault_result result = page_in(d_space, region, address, pte);

        working_set_end_miss(d_space, space);
        if (!(*pte & PTE_RESIDENT))
            return result;
    } else {
        mapping_count_soft_fault(pte_mapping(pte), region, access);
    }

    /* Another process that shares this I-space may be reading the page. Wait, and fault again. */
    if (pte_mapping(pte)->state == MAPPING_IN_TRANSIT) {
        page_in_wait_for_another();
        return FAULT_HANDLED;
    }
    pin_if_needed(d_space, region, pte_mapping(pte));

    /* A writer gets its own copy of a page that others must not see it change. */
    if (access == ACCESS_WRITE && mapping_is_copy_on_write(pte_mapping(pte), region))
        copy_on_write(d_space, region, pte);

    /* Make the PTE present. A page evicted while copy_on_write slept must fault again. */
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

    /* An address outside every region is an error, unless the stack may grow down to it. */
    if (!region) {
        region = region_stack_above(space, page);
        if (!region)
            return FAULT_UNMAPPED;
        if (!region_grow_stack(region, page))
            return FAULT_NO_STACK;
        event(EVENT_STACK_GROWN, space->id, page, 0);
    }

    /* The region decides whether the access is legal. The order is none < read < write. */
    if (access > region->access)
        return FAULT_FORBIDDEN;
    if (region_is_past_its_file(region, page))
        return FAULT_PAST_THE_END;
    return make_accessible(d_space, region, page, access);
}
