/* Chooses the pages to read ahead. */
#include "mm/read_ahead.h"

#include "mm/allocation.h"
#include "mm/disk.h"
#include "mm/page_in.h"
#include "mm/working_set.h"

/* Which pages to read ahead. */
struct read_ahead {
    struct space *space;
    linear_t start, end;
    bool working_set_only;
};

static bool is_wanted(const struct read_ahead *ahead, const struct region *region, linear_t address,
                      pte_t *pte)
{
    if (!ahead->working_set_only)
        return page_needs_the_disk(region, address, *pte);
    /* One that is still on its way out would otherwise be gone by the time that it is used. */
    return (page_needs_the_disk(region, address, *pte) || frame_still_holding(*pte)) &&
           is_in_working_set(ahead->space, pte_note(pte)->last_seen);
}

/* Starts to read up to MOST of those pages, on BATCH; or, if that is NULL, only counts them. */
static uint32_t read_ahead(const struct read_ahead *ahead, uint32_t most, struct list *batch)
{
    struct space *space = ahead->space;
    uint32_t count = 0;

    list_for_each (struct region, region, &space->regions, in_space) {
        linear_t end = region->access == ACCESS_NONE ? 0 : MIN(region->end, ahead->end);

        for (linear_t address = MAX(region->start, ahead->start); address < end && count < most;
             address += PAGE_SIZE) {
            pte_t *pte = pte_find(space->directory, address);

            if (!pte || !is_wanted(ahead, region, address, pte))
                continue;
            count++;
            if (batch && page_in_start(space, region, address, batch)) {
                pte_mapping(pte)->read_ahead = true;
                mapping_event(EVENT_READ_AHEAD, pte_mapping(pte), 0);
            }
        }
    }
    return count;
}

uint32_t read_ahead_cluster(struct space *space, const struct region *region, linear_t address,
                            uint32_t most, struct list *batch)
{
    struct read_ahead cluster = {space, MAX(cluster_start(address), region->start),
                                 MIN(cluster_end(address), region->end), false};

    return read_ahead(&cluster, most, batch);
}

void read_ahead_working_set(struct space *space)
{
    struct read_ahead working_set = {space, 0, KERNEL_BASE, true};
    uint32_t room = allocation_wait_for_room(space, read_ahead(&working_set, frames.total, NULL));
    LIST(batch);

    disk_open_batch();
    read_ahead(&working_set, room, &batch);
    disk_close_batch();
    page_in_finish(&batch);
}
