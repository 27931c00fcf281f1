/* Keeps the PTEs of resident pages, their R and M bits, and their places in the sets. */
#include "mm/tables/mapping.h"

#include "lib/panic.h"
#include "mm/base/heap.h"
#include "mm/store/frame_io.h"

_Static_assert(sizeof(struct frame) + sizeof(struct mapping) < 64, "bookkeeping for a frame");

uint32_t mapping_changes;

static SLAB(mapping_slab, struct mapping);

static void set_pte(struct mapping *mapping, pte_t value)
{
    pte_set(mapping->pte, mapping_address(mapping), value);
}

static inline void use_frame(struct mapping *mapping, struct frame *frame)
{
    mapping->page.frame = frame_number(frame);
    set_pte(mapping, kernel_to_physical(frame_bytes(frame)) | PTE_RESIDENT | PTE_USER);
}

struct mapping *mapping_create(struct space *space, pte_t *pte, linear_t address,
                               struct frame *frame, struct list *in_transit)
{
    ASSERT(!(*pte & PTE_RESIDENT));
    struct mapping *mapping = slab_allocate(&mapping_slab);

    if (!mapping) {
        frame_release(frame, NULL);
        return NULL;
    }
    mapping->space = space;
    mapping->pte = pte;
    mapping->ws_last_use = pte_extra(pte)->ws_last_use;
    mapping->number = address >> PAGE_SHIFT;
    mapping->state = MAPPING_IN_TRANSIT;
    mapping->read_ahead = false;
    mapping->used_since_sweep = true;
    mapping->fault_at_use = event_totals.of[EVENT_FAULT];
    list_append(in_transit, &mapping->page.in_queue);
    use_frame(mapping, frame);
    pte_extra(pte)->mapping = mapping;
    frames.mappings++;
    if (++space->resident > space->peak_resident)
        space->peak_resident = space->resident;
    return mapping;
}

static inline void leave_ring_or_list(struct mapping *mapping)
{
    if (mapping->state == MAPPING_IN_SET)
        set_remove(mapping->space->set, &mapping->page);
    else if (mapping->state == MAPPING_LOCKED)
        mapping->space->locked--;
    else
        list_remove(&mapping->page.in_queue);
}

void mapping_destroy(struct mapping *mapping, pte_t replacement)
{
    struct space *space = mapping->space;

    if (mapping->read_ahead)
        event_for(space->account, EVENT_READ_UNUSED, space->id, mapping_address(mapping), 0);
    mapping_event(EVENT_UNMAP, mapping, 0);
    leave_ring_or_list(mapping);
    mapping_changes++;
    space->resident--;
    frames.mappings--;
    set_pte(mapping, replacement);
    pte_extra(mapping->pte)->ws_last_use = mapping->ws_last_use;
    frame_release(mapping_frame(mapping), space->account);
    slab_free(&mapping_slab, mapping);
}

bool mapping_share(struct mapping *original, struct space *child, pte_t *pte, bool copy_on_write)
{
    LIST(in_transit);
    struct mapping *mapping = mapping_create(child, pte, mapping_address(original),
                                             frame_hold(mapping_frame(original)), &in_transit);

    if (!mapping)
        return false;
    if (copy_on_write)
        mapping_restrict(original, ACCESS_READ);
    set_pte(mapping, *original->pte & ~(any_referenced_bit | modified_bit));
    /* Until the child shows what it uses, it claims what its parent does. */
    if (is_in_working_set(original->space, original->ws_last_use))
        mapping_note_use(mapping);
    mapping_join_set(mapping);
    return true;
}

void mapping_change_frame(struct mapping *mapping, struct frame *frame)
{
    struct frame *old = mapping_frame(mapping);

    use_frame(mapping, frame);
    frame_release(old, mapping->space->account);
}

void mapping_move(struct mapping *mapping, pte_t *pte, linear_t address)
{
    mapping_event(EVENT_MOVE, mapping, address);
    mapping->pte = pte;
    mapping->number = address >> PAGE_SHIFT;
}

void mapping_join_set(struct mapping *mapping)
{
    ASSERT(mapping->state != MAPPING_IN_SET);
    leave_ring_or_list(mapping);
    mapping->state = MAPPING_IN_SET;
    mapping_changes++;
    set_add(mapping->space->set, &mapping->page);
    mapping_event(EVENT_JOIN, mapping, mapping->page.frame);
    wake_all(&frames.changed);
}

void mapping_pin(struct mapping *mapping, struct list *list)
{
    ASSERT(mapping->state == MAPPING_IN_SET);
    set_remove(mapping->space->set, &mapping->page);
    mapping->state = MAPPING_PINNED;
    list_append(list, &mapping->page.in_queue);
    mapping_event(EVENT_PIN, mapping, false);
}

void mapping_lock(struct mapping *mapping)
{
    ASSERT(mapping->state != MAPPING_IN_TRANSIT);
    if (mapping->state == MAPPING_IN_SET)
        mapping_event(EVENT_PIN, mapping, true);
    leave_ring_or_list(mapping);
    mapping->state = MAPPING_LOCKED;
    mapping->space->locked++;
    mapping_note_use(mapping);
}

bool mapping_is_copy_on_write(const struct mapping *mapping, const struct region *region)
{
    const struct frame *frame = mapping_frame(mapping);

    return !region->shared && (frame->users > 1 || frame_slot_is_wanted(frame));
}

void mapping_enable(struct mapping *mapping, const struct region *region, enum access access)
{
    enum access granted = soft_bits_rights(region, access);
    pte_t value = *mapping->pte;

    if (granted >= ACCESS_READ)
        value |= PTE_PRESENT;
    if (granted == ACCESS_WRITE && !mapping_is_copy_on_write(mapping, region))
        value |= PTE_WRITABLE;
    if (value != *mapping->pte)
        set_pte(mapping, value);
}

void mapping_restrict(struct mapping *mapping, enum access access)
{
    if (access == ACCESS_WRITE)
        return;
    mapping_take_bits(mapping);
    set_pte(mapping, *mapping->pte & ~(PTE_WRITABLE | (access == ACCESS_NONE ? PTE_PRESENT : 0)));
}

void mapping_count_soft_fault(const struct mapping *mapping, const struct region *region,
                              enum access access)
{
    if (settings.soft_bits && mapping->state != MAPPING_IN_TRANSIT &&
        !(access == ACCESS_WRITE && mapping_is_copy_on_write(mapping, region)))
        mapping_event(EVENT_SOFT_FAULT, mapping, 0);
}

/* A page without R has no M either, because the two are always set and cleared together. */
bool mapping_take_bits(struct mapping *mapping)
{
    pte_t value = *mapping->pte;

    if (!(value & referenced_bit))
        return false;
    if (value & modified_bit)
        mapping_frame(mapping)->dirty = true;
    set_pte(mapping, (value & ~(referenced_bit | modified_bit)) | PTE_REFERENCED);
    mapping_changes++;
    mapping_note_use(mapping);
    event(EVENT_USED, mapping->space->id,
          mapping_address(mapping) | PAGE_R | (value & modified_bit ? PAGE_M : 0), 0);
    return true;
}
