/* Finds pages that a space can do without, and evicts them. */
#include "mm/paging/trim.h"

#include "mm/paging/evict.h"
#include "mm/paging/working_set.h"
#include "mm/store/disk.h"

static bool is_trimmed(struct mapping *mapping, enum trim_reason reason)
{
    if (reason == TRIM_SUSPENDED)
        return true;
    mapping_sample_use(mapping);
    return mapping->ws_last_use == 0 ||
           space_now(mapping->space) - mapping->ws_last_use > 1000 / settings.pff_low;
}

void evict_trim(struct space *space, enum trim_reason reason)
{
    event(EVENT_TRIM, space->id, reason, 0);
    disk_begin_request();
    list_for_each (struct region, region, &space->regions, in_space)
        space_for_each_pte (pte, address, space, region->start, region->end)
            if (pte_is_on_ring(pte) && is_trimmed(pte_mapping(pte), reason))
                evict_page(pte_mapping(pte));
    disk_end_request();
}

struct mapping *evict_look_at_next(struct space *space)
{
    pte_t *pte = space->next_to_look_at;

    if (space->set->size == 0)
        return NULL;
    struct mapping *mapping =
        pte && pte_is_on_ring(pte) ? pte_mapping(pte) : page_mapping(space->set->hand);

    space->next_to_look_at = page_mapping(mapping->page.next)->pte;
    mapping_sample_use(mapping);
    return mapping;
}

/* Ranks how long ago a MOMENT of SPACE is: in milliseconds, or if it is very recent, in faults. */
static uint32_t idleness(const struct space *space, struct moment moment)
{
    vtime_t age = space_now(space) - moment.time;

    return age > 1 ? UINT8_MAX + age : (uint8_t)(event_totals.of[EVENT_FAULT] - moment.fault);
}

/*
 * Shared code that nobody has run since a suspension or a resumption is kept only for suspended
 * processes. Its age says little, because it has been counted only from that moment.
 */
static bool is_abandoned(const struct mapping *mapping)
{
    const struct space *space = mapping->space;

    return mapping->ws_last_use < space->earliest_window_start &&
           !is_in_working_set(space, mapping->ws_last_use);
}

bool evict_idler_page(struct space *space, const struct space *rival, struct moment rivals_use)
{
    enum { MOST_LOOKS = 8 };
    uint32_t to_beat = idleness(rival, rivals_use);

    /* At a tie code goes, as it needs no write. But code that has not idled at all must stay. */
    if (space_is_text(space) && to_beat > 0)
        to_beat--;
    for (uint32_t looks = MIN(space->set->size, (uint32_t)MOST_LOOKS); looks > 0; looks--) {
        struct mapping *mapping = evict_look_at_next(space);

        if (is_abandoned(mapping) || idleness(space, mapping_last_use(mapping)) > to_beat) {
            event(EVENT_TRIM, space->id, TRIM_IDLE, 0);
            return evict_page(mapping);
        }
    }
    return false;
}
