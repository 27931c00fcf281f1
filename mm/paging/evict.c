/* Asks the policy for a victim, and evicts it. */
#include "mm/paging/evict.h"

#include "mm/paging/choice.h"
#include "mm/paging/clean.h"

bool evict_victim(struct resident_set *set)
{
    choice_prepare(set);
    struct page *victim = set_choose_victim(set); /* This calls the policy's `choose`. */

    choice_check_and_report(set, victim);
    clean_cluster_of_victim(victim);
    return evict_page(page_mapping(victim));
}

bool evict_page(struct mapping *mapping)
{
    struct space *space = mapping->space;
    struct frame *frame = mapping_frame(mapping);

    /* Collect the M bit. A dirty page needs a slot to be written to. */
    if (!clean_find_slot(mapping))
        return false;
    event_for(space->account, EVENT_EVICT, space->id,
              mapping_address(mapping) | frame->dirty * PAGE_M, frame->slot);

    /*
     * Put the slot into the PTE, and let go of the frame. If the frame is dirty, frame_release
     * queues the write. A page that still has no slot was never changed by the program, so it holds
     * only zeros, and its PTE becomes 0.
     */
    if (frame->slot != NO_SLOT)
        slot_hold(frame->slot);
    mapping_destroy(mapping, pte_for_slot(frame->slot));
    return true;
}
