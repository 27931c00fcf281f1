/* Gives dirty pages their slots, and starts to write them. */
#include "mm/paging/clean.h"

#include "mm/paging/cluster.h"
#include "mm/store/disk.h"
#include "mm/store/frame_io.h"

/* Returns the slot after that of the page below, so that neighbouring pages lie side by side. */
static slot_t neighbouring_slot(const struct mapping *mapping)
{
    if (table_index(mapping_address(mapping)) == 0)
        return NO_SLOT;
    slot_t slot = pte_page_slot(mapping->pte - 1);

    return slot == NO_SLOT ? NO_SLOT : slot + 1;
}

bool clean_find_slot(struct mapping *mapping)
{
    struct frame *frame = mapping_frame(mapping);

    mapping_take_bits(mapping);
    if (!frame->dirty || frame->slot != NO_SLOT)
        return true;
    slot_t slot = slot_allocate(neighbouring_slot(mapping));

    if (slot != NO_SLOT)
        frame_remember_slot(frame, slot);
    return slot != NO_SLOT;
}

void clean_page(struct mapping *mapping)
{
    struct frame *frame = mapping_frame(mapping);

    if (frame->transfer == TRANSFER_NONE && page_is_modified(&mapping->page) &&
        clean_find_slot(mapping)) {
        mapping_event(EVENT_CLEAN, mapping, 0);
        frame_write(frame, mapping->space->account);
    }
}

/*
 * The dirty pages of the same cluster are written in the same request. All of them stay resident.
 */
void page_start_write(struct page *page)
{
    struct mapping *mapping = page_mapping(page);
    linear_t start =
        MAX(cluster_start(mapping_address(mapping), settings.cluster), space_base(mapping->space));
    linear_t end = cluster_end(mapping_address(mapping), settings.cluster);

    if (mapping_frame(mapping)->transfer != TRANSFER_NONE)
        return;
    disk_begin_request();
    space_for_each_pte (pte, address, mapping->space, start, end)
        if (pte_is_on_ring(pte))
            clean_page(pte_mapping(pte));
    disk_end_request();
}

void clean_cluster_of_victim(struct page *victim)
{
    if (settings.cluster > 1 && page_is_modified(victim))
        page_start_write(victim);
}
