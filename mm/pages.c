/* Drops, evicts and cleans ranges of pages. All that is written goes in one disk request. */
#include "mm/pages.h"

#include "mm/paging/clean.h"
#include "mm/paging/evict.h"
#include "mm/store/disk.h"
#include "mm/store/frame_io.h"

/* A dirty page is still written if its file, or another process, wants it. */
void pages_drop(struct space *space, linear_t start, linear_t end)
{
    disk_begin_request();
    space_for_each_pte (pte, address, space, start, end) {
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

void pages_evict(struct space *space, linear_t start, linear_t end)
{
    disk_begin_request();
    space_for_each_pte (pte, address, space, start, end)
        if (pte_is_on_ring(pte))
            evict_page(pte_mapping(pte));
    disk_end_request();
}

void pages_clean(struct space *space, linear_t start, linear_t end)
{
    disk_begin_request();
    space_for_each_pte (pte, address, space, start, end)
        if (*pte & PTE_RESIDENT)
            clean_page(pte_mapping(pte));
    disk_end_request();
}

void pages_wait_for_disk(struct space *space, linear_t start, linear_t end)
{
    space_for_each_pte (pte, address, space, start, end)
        while ((*pte & PTE_RESIDENT) && mapping_frame(pte_mapping(pte))->transfer != TRANSFER_NONE)
            frame_sleep_on(mapping_frame(pte_mapping(pte)));
}

void pages_truncate(struct slot_list *list, uint32_t pages)
{
    bool is_mapped = list->users > 1;

    if (pages >= list->pages)
        return;
    slot_list_shrink(list, pages);
    if (!is_mapped)
        return;
    list_for_each (struct space, space, &spaces, in_spaces) {
        list_for_each (struct region, region, &space->regions, in_space) {
            uint32_t kept = pages - MIN(pages, region->first_page);

            if (region->slots == list && kept < region_pages(region))
                pages_drop(space, region->start + kept * PAGE_SIZE, region->end);
        }
    }
}
