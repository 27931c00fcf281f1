/* Fills frames from their slots, or with zeros. */
#include "mm/paging/page_in.h"

#include "mm/paging/evict.h"
#include "mm/store/frame_io.h"

static LIST(waiting_for_another);

/* A read counts as a load of code, as a load from a file of the archive, or as a swap-in. */
static enum event_kind kind_of_read(const struct space *space, slot_t slot)
{
    if (space_is_text(space))
        return EVENT_TEXT_LOAD;
    return slot_is_in_archive(slot) ? EVENT_FILE_LOAD : EVENT_SWAP_IN;
}

/* Starts to fill the frame of MAPPING with the page in SLOT, which may be NO_SLOT. */
static void fill(struct mapping *mapping, slot_t slot)
{
    struct frame *frame = mapping_frame(mapping);

    if (slot != NO_SLOT)
        frame_remember_slot(frame, slot);
    if (slot == NO_SLOT || swap.slots[slot].blank) {
        mapping_event(EVENT_ZERO_FILL, mapping, mapping->page.frame);
        cpu_zero_page(frame_bytes(frame));
    } else {
        mapping_event(kind_of_read(mapping->space, slot), mapping, mapping->page.frame);
        frame_read(frame);
    }
}

struct mapping *page_in_start(struct space *space, linear_t address, pte_t *pte,
                              struct list *in_transit)
{
    slot_t slot = pte_slot(*pte);
    struct frame *found = frame_still_holding(*pte);
    struct frame *frame = found ? frame_hold(found) : frame_allocate();
    struct mapping *mapping = mapping_create(space, pte, address, frame, in_transit);

    if (mapping && found) { /* The page is still in memory, so there is nothing to read. */
        slot_release(slot);
        mapping_event(EVENT_RECLAIM, mapping, mapping->page.frame);
    } else if (mapping) {
        fill(mapping, slot);
    }
    return mapping;
}

/* Returns a frame on IN_TRANSIT that is being read, or NULL. The last is likely to finish last. */
static struct frame *frame_to_wait_for(struct list *in_transit)
{
    for (struct list *link = in_transit->previous; link != in_transit; link = link->previous) {
        struct frame *frame = mapping_frame(CONTAINER_OF(link, struct mapping, page.in_queue));

        if (frame_is_being_read(frame))
            return frame;
    }
    return NULL;
}

/* No fault has asked for a page that was read ahead, so it is made ready for use here. */
static void enable_page_read_ahead(struct mapping *mapping)
{
    const struct region *region = region_find(mapping->space, mapping_address(mapping));

    mapping_enable(mapping, region, ACCESS_NONE);
    if (region->locked)
        mapping_lock(mapping);
}

void page_in_finish(struct list *in_transit)
{
    /* The list is searched again after each sleep, as truncating a file may take pages off it. */
    for (struct frame *frame; (frame = frame_to_wait_for(in_transit));)
        frame_sleep_on(frame);
    list_for_each (struct mapping, mapping, in_transit, page.in_queue) {
        mapping_join_set(mapping);
        if (mapping_frame(mapping)->unreadable)
            evict_page(mapping);
        else if (mapping->read_ahead)
            enable_page_read_ahead(mapping);
    }
    wake_all(&waiting_for_another);
}

void page_in_wait_for_another(void)
{
    sleep_on(&waiting_for_another);
}

void page_in_wait_until_written_out(const pte_t *pte)
{
    for (struct frame *frame; (frame = frame_still_holding(*pte)) && frame->users == 0;)
        frame_sleep_on(frame);
}
