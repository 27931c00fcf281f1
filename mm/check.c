/* Counts the users of every frame and slot afresh, and compares that with the kernel's counts. */
#include "mm/check.h"

#include "lib/string.h"
#include "mm/base/heap.h"
#include "mm/base/settings.h"
#include "mm/tables/mapping.h"

struct tally {
    uint32_t users : 24;
    bool modified : 1; /* The M bit is set in one of the frame's PTEs. */
};

static struct tally *frame_tallies;
static uint32_t *slot_tallies;
static struct violation violation;

/* These say where the check is looking, so that it can name the place of a broken rule. */
static const struct space *space_in_hand;
static linear_t page_in_hand;

static bool require(bool holds, const char *rule)
{
    if (!holds && !violation.rule)
        violation = (struct violation){rule, space_in_hand, page_in_hand};
    return holds;
}

static uint32_t last_slot(void)
{
    return swap.total + swap.archive_total;
}

bool check_init(uint32_t archive_pages)
{
    frame_tallies = heap_reserve(frames.total * sizeof(*frame_tallies));
    slot_tallies = heap_reserve((1 + swap.total + archive_pages) * sizeof(*slot_tallies));
    return frame_tallies && slot_tallies;
}

static void check_resident_page(const struct region *region, pte_t *pte)
{
    const struct mapping *mapping = pte_mapping(pte);

    if (!require((linear_t)mapping >= KERNEL_BASE && mapping->pte == pte &&
                     mapping->space == space_in_hand && mapping_address(mapping) == page_in_hand &&
                     mapping->page.frame < frames.total,
                 "a resident page has a mapping of its own"))
        return;
    const struct frame *frame = mapping_frame(mapping);

    require((*pte & PTE_ADDRESS) == kernel_to_physical(frame_bytes(frame)),
            "a PTE and its mapping name the same frame");
    require(!(*pte & PTE_PRESENT) || region->access != ACCESS_NONE,
            "a present page is readable in its region");
    require(!(*pte & PTE_PRESENT) || !frame_is_being_read(frame), "nothing in transit is mapped");
    require(!(*pte & PTE_WRITABLE) || region->access == ACCESS_WRITE,
            "a writable page is writable in its region");
    require(!(*pte & PTE_WRITABLE) || !mapping_is_copy_on_write(mapping, region),
            "no page shared by fork is writable");
    require(region->locked == (mapping->state == MAPPING_LOCKED) ||
                mapping->state == MAPPING_IN_TRANSIT,
            "a page is locked if its region is");
    frame_tallies[mapping->page.frame].users++;
    frame_tallies[mapping->page.frame].modified |= (*pte & modified_bit) != 0;
}

/* A page that no write of its own can have changed must be the very page that its file has. */
static void check_page_of_file(const struct region *region, pte_t *pte)
{
    if (!require(!region_is_past_its_file(region, page_in_hand),
                 "no page lies past its file's end"))
        return;
    if (region->shared || (region->slots && !region->promised))
        require(region->slots && pte_page_slot(pte) == region_slot_at(region, page_in_hand),
                "shared memory keeps its slot");
}

/* Checks the pages of SPACE, and returns how many of them say that they are on a ring. */
static uint32_t check_pages(const struct space *space)
{
    uint32_t resident = 0, on_ring = 0, working_set = 0;

    space_for_each_pte (pte, address, space, space_base(space), space_base(space) + SPACE_SIZE) {
        const struct region *region = region_find(space, address);

        page_in_hand = address;
        if (!require(region, "every page lies in a region"))
            break;
        if (*pte & PTE_RESIDENT) {
            check_resident_page(region, pte);
            resident++;
            on_ring += !violation.rule && pte_mapping(pte)->state == MAPPING_IN_SET;
        } else if (require(*pte == pte_for_slot(pte_slot(*pte)) && pte_slot(*pte) <= last_slot(),
                           "a PTE that is not resident holds a slot or nothing")) {
            slot_tallies[pte_slot(*pte)]++;
        }
        if (!violation.rule && *pte)
            check_page_of_file(region, pte);
        working_set += !violation.rule && is_in_working_set(space, *pte_last_use(pte));
    }
    page_in_hand = space_base(space);
    require(resident == space->resident, "a space counts its resident pages");
    require(working_set == space->working_set, "a space counts its working set");
    return on_ring;
}

static void check_ring(const struct resident_set *set, uint32_t expected)
{
    const struct page *page = set->hand;
    const struct list *link = set->queue.next;

    if (!require(set->size == expected && !page == !expected, "a set counts its pages"))
        return;
    for (uint32_t i = 0; i < expected && !violation.rule;
         i++, page = page->next, link = link->next) {
        const struct mapping *mapping = page_mapping(page);

        require(page->next->previous == page && link != &set->queue &&
                    (i == 0 || page != set->hand),
                "a ring and its queue hold each page once");
        require(mapping->space->set == set && mapping->state == MAPPING_IN_SET &&
                    pte_mapping(mapping->pte) == mapping,
                "a ring holds resident pages of its own set");
    }
    require(page == set->hand && link == &set->queue, "a ring and its queue hold each page once");
}

/* Checks the regions of SPACE, and returns how many pages are promised to them. */
static uint32_t check_regions(const struct space *space)
{
    linear_t floor = space_base(space);
    uint32_t promised = 0;

    list_for_each (struct region, region, &space->regions, in_space) {
        page_in_hand = region->start;
        require(floor <= region->start && region->start < region->end &&
                    region->end <= space_base(space) + SPACE_SIZE,
                "regions are in order, apart, and inside their space");
        require(region->access != ACCESS_WRITE || region->promised || region->shared,
                "writable memory has been promised swap");
        floor = region->end;
        promised += region->promised ? region_pages(region) : 0;
    }
    return promised;
}

static bool equals_its_slot(const struct frame *frame)
{
    if (slot_is_in_archive(frame->slot)) {
        struct archive_page page = slot_archive_page(frame->slot);

        return memcmp(frame_bytes(frame), page.bytes, page.size) == 0;
    }
    return swap.slots[frame->slot].blank ||
           memcmp(frame_bytes(frame), slot_bytes(frame->slot), PAGE_SIZE) == 0;
}

static void check_frames(void)
{
    uint32_t unused = 0, leaving = 0, pooled = 0;

    for (page_in_hand = 0; page_in_hand < frames.total; page_in_hand++) {
        const struct frame *frame = &frames.table[page_in_hand];
        const struct tally *tally = &frame_tallies[page_in_hand];

        require(frame->users == tally->users, "a frame is counted by exactly its users");
        unused += frame->users == 0;
        leaving += frame->users == 0 && frame->transfer != TRANSFER_NONE;
        if (frame->slot == NO_SLOT ||
            !require(frame->slot <= last_slot() && swap.slots[frame->slot].frame == frame,
                     "a frame and its slot remember each other"))
            continue;
        slot_tallies[frame->slot]++;
        bool is_clean = !frame->dirty && !tally->modified;

        require(is_clean || !slot_is_in_archive(frame->slot), "no page of the archive is written");
        if (is_clean && frame->transfer == TRANSFER_NONE && !frame->unreadable)
            require(equals_its_slot(frame), "a clean frame equals its copy in swap");
    }
    for (const struct frame *frame = frames.pool; frame && pooled <= frames.total;
         frame = frame->next, pooled++) {
        page_in_hand = frame_number(frame);
        require(frame->users == 0 && frame->slot == NO_SLOT, "a frame in the pool is free");
    }
    require(pooled == frames.free && leaving == frames.leaving && unused == pooled + leaving,
            "a frame without users is in the pool, or leaving");
}

static void check_slots(uint32_t promised)
{
    uint32_t free = 0;

    list_for_each (struct slot_list, list, &slot_lists, in_slot_lists)
        for (uint32_t page = 0; page < list->pages; page++)
            slot_tallies[slot_list_at(list, page)]++;
    for (page_in_hand = 1; page_in_hand <= last_slot(); page_in_hand++) {
        const struct slot *slot = &swap.slots[page_in_hand];

        require(slot->users == slot_tallies[page_in_hand],
                "a slot is counted by exactly its users");
        free += slot->users == 0;
        promised += slot->users > 0 && slot->listed;
    }
    require(free == swap.free, "swap counts its free slots");
    require(promised == swap.promised, "swap counts what it has promised");
}

static uint32_t count_locked_pages(const struct space *space)
{
    uint32_t pages = 0;

    list_for_each (struct region, region, &space->regions, in_space)
        pages += region->locked ? region_pages(region) : 0;
    return pages;
}

struct violation check_memory(void)
{
    uint32_t promised = 0, locked = 0, on_global_ring = 0;

    violation.rule = NULL;
    memset(frame_tallies, 0, frames.total * sizeof(*frame_tallies));
    memset(slot_tallies, 0, (1 + last_slot()) * sizeof(*slot_tallies));
    list_for_each (struct space, space, &spaces, in_spaces) {
        space_in_hand = space;
        promised += check_regions(space);
        locked += count_locked_pages(space);
        uint32_t on_ring = check_pages(space);

        if (space->set == &global_set)
            on_global_ring += on_ring;
        else
            check_ring(space->set, on_ring);
    }
    space_in_hand = NULL;
    check_ring(&global_set, on_global_ring);
    check_frames();
    check_slots(promised);
    require(locked == locked_pages, "the pages of locked regions are counted");
    return violation;
}
