/* Fills frames from swap, from a file or with zeros. */
#include "mm/paging/page_in.h"

#include "lib/string.h"
#include "mm/paging/evict.h"
#include "mm/store/frame_io.h"

static LIST(waiting_for_another);

static void copy_from_file(char *page, const struct region *region, linear_t address)
{
    uint32_t offset = address - region->start;
    uint32_t size = MIN(region->file_size - offset, PAGE_SIZE);

    memcpy(page, region->file_bytes + offset, size);
    memset(page + size, 0, PAGE_SIZE - size);
}

/* Starts to fill a new mapping's frame with the page that had OLD for its PTE. */
static void fill(struct mapping *mapping, const struct region *region, pte_t old)
{
    struct frame *frame = mapping_frame(mapping);
    bool from_disk = page_needs_the_disk(region, mapping_address(mapping), old);

    if (old & PTE_SWAPPED)
        frame_remember_slot(frame, pte_slot(old));
    if (!from_disk) {
        mapping_event(EVENT_ZERO_FILL, mapping, mapping->page.frame);
        cpu_zero_page(frame_bytes(frame));
    } else if (old & PTE_SWAPPED) {
        mapping_event(EVENT_SWAP_IN, mapping, mapping->page.frame);
        frame_read(frame, TRANSFER_FROM_SWAP);
    } else {
        mapping_event(space_is_text(mapping->space) ? EVENT_TEXT_LOAD : EVENT_FILE_LOAD, mapping,
                      mapping->page.frame);
        copy_from_file(frame_bytes(frame), region, mapping_address(mapping));
        frame_read(frame, TRANSFER_FROM_FILE);
    }
}

struct mapping *page_in_start(struct space *space, const struct region *region, linear_t address,
                              struct list *in_transit)
{
    pte_t *pte = pte_find(space->directory, address), old = *pte;
    struct frame *found = frame_still_holding(old);
    struct frame *frame = found ? frame_hold(found) : frame_allocate();
    struct mapping *mapping = mapping_create(space, pte, address, frame, in_transit);

    if (mapping && found) { /* it is still in memory, so there is nothing to read */
        slot_release(pte_slot(old));
        mapping_event(EVENT_RECLAIM, mapping, mapping->page.frame);
    } else if (mapping) {
        fill(mapping, region, old);
    }
    return mapping;
}

void page_in_finish(struct list *in_transit)
{
    list_for_each (struct mapping, mapping, in_transit, page.in_queue)
        while (frame_is_being_read(mapping_frame(mapping)))
            frame_sleep_on(mapping_frame(mapping));
    list_for_each (struct mapping, mapping, in_transit, page.in_queue) {
        mapping_join_set(mapping);
        if (mapping_frame(mapping)->unreadable)
            evict_page(mapping);
        else if (mapping->read_ahead)
            mapping_enable(mapping, region_find(mapping->space, mapping_address(mapping)),
                           ACCESS_NONE);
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
