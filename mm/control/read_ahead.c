/* Chooses the pages to read ahead. */
#include "mm/control/read_ahead.h"

#include "mm/control/allocation.h"
#include "mm/paging/page_in.h"
#include "mm/store/disk.h"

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
           is_in_working_set(ahead->space, pte_note(pte)->ws_last_use);
}

/*
 * Starts to read those pages, on BATCH, into at most MOST frames, and returns how many frames it
 * took. If BATCH is NULL it only counts them. A page that another process holds takes no frame.
 */
static uint32_t read_ahead(const struct read_ahead *ahead, uint32_t most, struct list *batch)
{
    struct space *space = ahead->space;
    uint32_t count = 0;

    list_for_each (struct region, region, &space->regions, in_space) {
        linear_t end = region->access == ACCESS_NONE ? 0 : MIN(region->end, ahead->end);

        for (linear_t address = MAX(region->start, ahead->start); address < end;
             address += PAGE_SIZE) {
            pte_t *pte = pte_find(space->directory, address);

            if (!pte || !is_wanted(ahead, region, address, pte))
                continue;
            bool needs_a_frame = !frame_is_held_by_another(*pte);

            if (needs_a_frame && count == most)
                continue;
            count += needs_a_frame;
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

static void prepage(struct space *d_space, struct space *space)
{
    struct read_ahead working_set = {space, 0, KERNEL_BASE, true};
    uint32_t most = claim_is_cut(d_space) ? claim_of(d_space) : frames.total;
    LIST(batch);

    /* The pages that others hold come first. Until they are mapped, the claims count them twice. */
    read_ahead(&working_set, 0, &batch);
    page_in_finish(&batch);

    most -= MIN(most, frames_held_by(d_space));
    uint32_t wanted = read_ahead(&working_set, most, NULL);
    uint32_t room = allocation_make_room_to_prepage(d_space, space, wanted);

    disk_open_batch();
    read_ahead(&working_set, room, &batch);
    disk_close_batch();
    page_in_finish(&batch);
}

void read_ahead_working_set(struct space *d_space)
{
    prepage(d_space, d_space->i_space);
    prepage(d_space, d_space);
}
