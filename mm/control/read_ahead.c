/* Chooses the pages to read ahead. */
#include "mm/control/read_ahead.h"

#include "mm/control/allocation.h"
#include "mm/paging/cluster.h"
#include "mm/paging/page_in.h"
#include "mm/store/disk.h"

/*
 * This says which pages are to be read ahead: those of a range, or only those in its working set.
 */
struct read_ahead {
    struct space *space;
    linear_t start, end;
    bool working_set_only;
};

static bool is_wanted(const struct read_ahead *ahead, const struct region *region, linear_t address,
                      pte_t *pte)
{
    if (!ahead->working_set_only) {
        region_supply_slot(region, address, pte);
        return page_needs_the_disk(*pte);
    }
    /* A page that is still in a frame is mapped too, as it may be gone by the time it is used. */
    return (page_needs_the_disk(*pte) || frame_still_holding(*pte)) &&
           is_in_working_set(ahead->space, pte_extra(pte)->ws_last_use);
}

/*
 * Starts to read those pages, on IN_TRANSIT, into at most MOST frames, and returns how many frames
 * it took. If IN_TRANSIT is NULL it only counts them. A page that another process holds takes no
 * frame.
 */
static uint32_t read_ahead(const struct read_ahead *ahead, uint32_t most, struct list *in_transit)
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
            if (in_transit && page_in_start(space, address, pte, in_transit)) {
                pte_mapping(pte)->read_ahead = true;
                mapping_event(EVENT_READ_AHEAD, pte_mapping(pte), 0);
            }
        }
    }
    return count;
}

static struct read_ahead cluster_at(struct space *space, const struct region *region,
                                    linear_t address)
{
    uint32_t pages = cluster_pages_to_read(region);

    return (struct read_ahead){space, MAX(cluster_start(address, pages), region->start),
                               MIN(cluster_end(address, pages), region->end), false};
}

uint32_t read_ahead_frames_wanted(struct space *space, const struct region *region,
                                  linear_t address)
{
    if (cluster_pages_to_read(region) == 1 ||
        !page_needs_the_disk(*pte_find(space->directory, address)))
        return 1;
    struct read_ahead cluster = cluster_at(space, region, address);

    return read_ahead(&cluster, UINT32_MAX, NULL);
}

void read_ahead_cluster(struct space *space, const struct region *region, linear_t address,
                        uint32_t room, struct list *in_transit)
{
    if (room <= 1)
        return;
    struct read_ahead cluster = cluster_at(space, region, address);

    read_ahead(&cluster, room - 1, in_transit);
}

static void prepage(struct space *d_space, struct space *space)
{
    struct read_ahead working_set = {space, 0, KERNEL_BASE, true};
    uint32_t most = claim_is_cut(d_space) ? claim_of(d_space) : frames.total;
    LIST(in_transit);

    /* The pages that others hold come first. Until they are mapped, the claims count them twice. */
    read_ahead(&working_set, 0, &in_transit);
    page_in_finish(&in_transit);

    most -= MIN(most, frames_held_by(d_space));
    uint32_t wanted = read_ahead(&working_set, most, NULL);
    uint32_t room = allocation_make_room_to_prepage(d_space, space, wanted);

    disk_begin_request();
    read_ahead(&working_set, room, &in_transit);
    disk_end_request();
    page_in_finish(&in_transit);
}

void read_ahead_working_set(struct space *d_space)
{
    prepage(d_space, d_space->i_space);
    prepage(d_space, d_space);
}
