/* Fills frames from swap, from a file or with zeros. */
#include "mm/page_in.h"

#include "lib/string.h"
#include "mm/allocation.h"
#include "mm/disk.h"
#include "mm/evict.h"
#include "mm/working_set.h"

static LIST(waiting_for_another);

static inline bool needs_the_disk(const struct region *region, linear_t address, pte_t pte)
{
    if (pte & PTE_SWAPPED)
        return !swap.slots[pte_slot(pte)].blank && !frame_still_holding(pte);
    return !(pte & PTE_RESIDENT) && region_has_file_at(region, address);
}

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
    bool from_disk = needs_the_disk(region, mapping_address(mapping), old);

    if (old & PTE_SWAPPED)
        frame_remember_slot(frame, pte_slot(old));
    if (!from_disk) {
        mapping_event(EVENT_ZERO_FILL, mapping, mapping->page.frame);
        cpu_zero_page(frame_bytes(frame));
    } else if (old & PTE_SWAPPED) {
        mapping_event(EVENT_SWAP_IN, mapping, mapping->page.frame);
        disk_submit(frame, TRANSFER_FROM_SWAP);
    } else {
        mapping_event(space_is_text(mapping->space) ? EVENT_TEXT_LOAD : EVENT_FILE_LOAD, mapping,
                      mapping->page.frame);
        copy_from_file(frame_bytes(frame), region, mapping_address(mapping));
        disk_submit(frame, TRANSFER_FROM_FILE);
    }
}

/* Maps a page that is not resident, in transit on BATCH. A frame must be free, or still hold it. */
static struct mapping *start(struct space *space, const struct region *region, linear_t address,
                             struct list *batch)
{
    pte_t *pte = pte_find(space->directory, address), old = *pte;
    struct frame *found = frame_still_holding(old);
    struct frame *frame = found ? found : frame_allocate();
    struct mapping *mapping = mapping_create(space, pte, address, frame, batch);

    if (!found)
        frame_release(frame, NULL); /* the mapping is its user now, if there is one */
    if (mapping && found) {
        slot_release(pte_slot(old));
        mapping_event(EVENT_RECLAIM, mapping, mapping->page.frame);
    } else if (mapping) {
        fill(mapping, region, old);
    }
    return mapping;
}

/* Sleeps until BATCH has been read, and hands it to the policy. What failed is dropped. */
static inline void finish(struct list *batch)
{
    list_for_each (struct mapping, mapping, batch, page.in_queue)
        while (frame_is_being_read(mapping_frame(mapping)))
            disk_sleep_on(mapping_frame(mapping));
    list_for_each (struct mapping, mapping, batch, page.in_queue) {
        mapping_join_set(mapping);
        if (mapping_frame(mapping)->unreadable)
            evict_page(mapping);
        else if (mapping->read_ahead)
            mapping_enable(mapping, region_find(mapping->space, mapping_address(mapping)),
                           ACCESS_NONE);
    }
    wake_all(&waiting_for_another);
}

/* Which pages to read ahead, and how many. */
struct read_ahead {
    struct space *space;
    linear_t start, end;
    bool working_set_only;
};

static bool is_wanted(const struct read_ahead *ahead, const struct region *region, linear_t address,
                      pte_t *pte)
{
    if (!ahead->working_set_only)
        return needs_the_disk(region, address, *pte);
    /* One that is still on its way out would otherwise be gone by the time that it is used. */
    return (needs_the_disk(region, address, *pte) || frame_still_holding(*pte)) &&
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
            if (batch && start(space, region, address, batch)) {
                pte_mapping(pte)->read_ahead = true;
                mapping_event(EVENT_READ_AHEAD, pte_mapping(pte), 0);
            }
        }
    }
    return count;
}

/* The aligned run of pages around ADDRESS, within its region. */
static struct read_ahead cluster_of(struct space *space, const struct region *region,
                                    linear_t address)
{
    uint32_t size = settings.cluster * PAGE_SIZE;
    linear_t first = address - address % size;

    return (struct read_ahead){space, MAX(first, region->start), MIN(first + size, region->end),
                               false};
}

/*
 * A page that is on its way out cannot be called back. Someone may be waiting for its frame, and
 * would wait for ever beside a process that touches all its pages faster than the disk writes one.
 */
static void wait_until_written_out(const pte_t *pte)
{
    for (struct frame *frame; (frame = frame_still_holding(*pte)) && frame->users == 0;)
        disk_sleep_on(frame);
}

enum fault_result page_in(struct space *data, const struct region *region, linear_t address)
{
    struct space *space = space_at(data, address);
    pte_t *pte = pte_find(space->directory, address);

    wait_until_written_out(pte);
    bool clustered = settings.cluster > 1 && needs_the_disk(region, address, *pte);
    struct read_ahead cluster = cluster_of(space, region, address);
    uint32_t room = 0;
    LIST(batch);

    if (!(*pte & PTE_RESIDENT) && !frame_still_holding(*pte))
        room = allocation_make_room(data, address,
                                    clustered ? read_ahead(&cluster, UINT32_MAX, NULL) : 1);
    if (*pte & PTE_RESIDENT) /* we have slept, and another process shares this PTE */
        return FAULT_HANDLED;

    if (needs_the_disk(region, address, *pte))
        event(EVENT_MAJOR_FAULT, space->id, address, pte_slot(*pte));
    disk_open_batch();
    struct mapping *mapping = start(space, region, address, &batch);

    if (mapping && clustered)
        read_ahead(&cluster, room - 1, &batch);
    disk_close_batch();
    if (!mapping)
        return FAULT_NO_MEMORY;
    finish(&batch);
    return *pte & PTE_RESIDENT ? FAULT_HANDLED : FAULT_DISK_ERROR;
}

enum fault_result page_in_wait_for_another(void)
{
    sleep_on(&waiting_for_another);
    return FAULT_HANDLED;
}

void page_in_working_set(struct space *space)
{
    struct read_ahead working_set = {space, 0, KERNEL_BASE, true};
    uint32_t room = allocation_wait_for_room(space, read_ahead(&working_set, frames.total, NULL));
    LIST(batch);

    disk_open_batch();
    read_ahead(&working_set, room, &batch);
    disk_close_batch();
    finish(&batch);
}
