/* Cleans pages, and evicts them: the policy's victim, or all that a process can do without. */
#include "mm/paging/evict.h"

#include "lib/panic.h"
#include "mm/base/settings.h"
#include "mm/paging/working_set.h"
#include "mm/store/disk.h"

/* The slot after that of the page below, so that neighbouring pages get neighbouring slots. */
static slot_t neighbouring_slot(const struct mapping *mapping)
{
    if (table_index(mapping_address(mapping)) == 0)
        return NO_SLOT;
    pte_t *below = mapping->pte - 1;
    slot_t slot =
        *below & PTE_RESIDENT ? mapping_frame(pte_mapping(below))->slot : pte_slot(*below);

    return slot == NO_SLOT ? NO_SLOT : slot + 1;
}

/* Brings the frame's dirty mark up to date, and sees that a dirty frame has a slot. */
static inline bool prepare_to_write(struct mapping *mapping)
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

static void clean(struct mapping *mapping)
{
    struct frame *frame = mapping_frame(mapping);

    if (frame->transfer == TRANSFER_NONE && page_is_modified(&mapping->page) &&
        prepare_to_write(mapping)) {
        mapping_event(EVENT_CLEAN, mapping, 0);
        frame_write(frame, mapping->space->account);
    }
}

/* Writes the page, and in the same request the dirty ones of its cluster. All stay resident. */
void page_start_write(struct page *page)
{
    struct mapping *mapping = page_mapping(page);
    linear_t start = MAX(cluster_start(mapping_address(mapping)), space_base(mapping->space));
    linear_t end = cluster_end(mapping_address(mapping));

    if (mapping_frame(mapping)->transfer != TRANSFER_NONE)
        return;
    disk_open_batch();
    space_for_each_pte (pte, address, mapping->space, start, end)
        if ((*pte & PTE_RESIDENT) && pte_mapping(pte)->state == MAPPING_IN_SET)
            clean(pte_mapping(pte));
    disk_close_batch();
}

/* A page without a slot is one that its region can supply again. */
bool evict_page(struct mapping *mapping)
{
    struct space *space = mapping->space;
    struct frame *frame = mapping_frame(mapping);

    if (!prepare_to_write(mapping))
        return false;
    if (frame->slot != NO_SLOT)
        slot_hold(frame->slot);
    event_for(space->account, EVENT_EVICT, space->id,
              mapping_address(mapping) | frame->dirty * PAGE_M, frame->slot);
    mapping_destroy(mapping, pte_for_slot(frame->slot));
    return true;
}

static struct moment last_use_of(const struct mapping *mapping)
{
    return (struct moment){mapping->ws_last_use, mapping->fault_at_use};
}

/* A new policy may return anything, and is best stopped here, before it does harm. */
static void verify_choice(const struct resident_set *set, const struct page *victim)
{
    const struct mapping *mapping = page_mapping(victim);
    const char *problem = NULL;

    if (!is_in_direct_map(mapping, sizeof(*mapping)) ||
        !is_in_direct_map(mapping->pte, sizeof(struct page_table)) ||
        pte_mapping(mapping->pte) != mapping)
        problem = victim ? "is not a resident page" : "is NULL";
    else if (mapping->space->set != set)
        problem = "belongs to another set";
    else if (mapping->state != MAPPING_IN_SET)
        problem = "is pinned, or in transit";
    if (problem)
        panic("the policy %s chose a victim that %s: 0x%08x (see %s)", set->settings->policy->name,
              problem, (linear_t)victim, set->settings->policy->file);
}

bool evict_victim(struct resident_set *set)
{
    working_set_sample_before_choice(set);
    event(EVENT_CHOOSE, set == &global_set ? 0 : page_mapping(set->hand)->space->id, set->now,
          set->size);
    struct page *victim = set_choose_victim(set);

    verify_choice(set, victim);
    event(EVENT_RANK, victim->last_use, victim->counter, victim->counter >> 32);
    page_event(EVENT_VICTIM, victim, (uint32_t)set->reason);
    hand_steps++;
    page_mapping(victim)->space->last_victim_use = last_use_of(page_mapping(victim));
    if (settings.cluster > 1 && page_is_modified(victim))
        page_start_write(victim);
    return evict_page(page_mapping(victim));
}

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
    disk_open_batch();
    list_for_each (struct region, region, &space->regions, in_space)
        space_for_each_pte (pte, address, space, region->start, region->end)
            if ((*pte & PTE_RESIDENT) && pte_mapping(pte)->state == MAPPING_IN_SET &&
                is_trimmed(pte_mapping(pte), reason))
                evict_page(pte_mapping(pte));
    disk_close_batch();
}

struct mapping *evict_look_at_next(struct space *space)
{
    pte_t *pte = space->next_to_look_at;

    if (space->set->size == 0)
        return NULL;
    bool is_on_ring = pte && (*pte & PTE_RESIDENT) && pte_mapping(pte)->state == MAPPING_IN_SET;
    struct mapping *mapping = is_on_ring ? pte_mapping(pte) : page_mapping(space->set->hand);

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

bool evict_idler_page(struct space *space, const struct space *rival, struct moment rivals_use)
{
    enum { MOST_LOOKS = 8 };
    uint32_t to_beat = idleness(rival, rivals_use);

    for (uint32_t looks = MIN(space->set->size, (uint32_t)MOST_LOOKS); looks > 0; looks--) {
        struct mapping *mapping = evict_look_at_next(space);

        if (idleness(space, last_use_of(mapping)) > to_beat) {
            event(EVENT_TRIM, space->id, TRIM_IDLE, 0);
            return evict_page(mapping);
        }
    }
    return false;
}
