/*
 * Takes the place of mm/policy/fifo.c in a copy of the tree. It is FIFO for a while, and then does
 * the misdeed whose number --scan gives. test_saboteur.py reads their names from here.
 */
#include "kernel/diagnose/audit.h"
#include "mm/paging/evict.h"
#include "policy.h"

static struct resident_set *set;
static struct page *volatile nowhere;
static struct mapping *mapping; /* of a writable page that has been to swap */
static struct frame *frame;
static struct region *region;
static volatile bool forever = true;

static uint32_t recurse(void)
{
    volatile uint32_t words[16] = {0};

    return forever ? recurse() + words[0] : 0;
}

static struct page *pinned_page(void)
{
    static LIST(pinned);

    mapping_pin(mapping, &pinned);
    return &mapping->page;
}

static void pass_every_page(void)
{
    while (forever)
        set_advance_hand(set);
}

static void spin(void)
{
    while (forever)
        continue;
}

static void free_a_used_frame(void)
{
    frame->next = NULL;
    frames.pool = frame;
}

#define WRONG_VICTIMS(X)                                                                           \
    X(null, NULL)                                                                                  \
    X(wild, (struct page *)0x1234)                                                                 \
    X(inside_the_kernel, (struct page *)set)                                                       \
    X(evicted, (evict_page(mapping), &mapping->page))                                              \
    X(foreign, mapping->space->i_space->set->hand)                                                 \
    X(pinned, pinned_page())

#define MISDEEDS(X)                                                                                \
    X(fault, nowhere = nowhere->next)                                                              \
    X(divide, set->size /= (uint32_t)nowhere)                                                      \
    X(recurse, set->size = recurse())                                                              \
    X(spin, spin())                                                                                \
    X(circle, pass_every_page())                                                                   \
    X(mapping, mapping->number++)                                                                  \
    X(pte_frame, *mapping->pte ^= PAGE_SIZE)                                                       \
    X(unreadable, region->access = ACCESS_NONE)                                                    \
    X(transit, frame->transfer = TRANSFER_READ)                                                    \
    X(read_only, region->access = ACCESS_READ)                                                     \
    X(shared_writable, frame->users++)                                                             \
    X(shared_slot, (region->shared = true, frame->slot = NO_SLOT))                                 \
    X(outside, region->start = mapping_address(mapping) + PAGE_SIZE)                               \
    X(junk_pte, *mapping->pte = PTE_USER)                                                          \
    X(resident, mapping->space->resident++)                                                        \
    X(working_set, mapping->space->working_set++)                                                  \
    X(set_size, set->size++)                                                                       \
    X(ring, set->hand->next->previous = NULL)                                                      \
    X(ring_member, set->hand = mapping->space->i_space->set->hand)                                 \
    X(region_order, region->start = 0)                                                             \
    X(unpromised, region->promised = false)                                                        \
    X(frame_users, mapping_frame(page_mapping(mapping->space->i_space->set->hand))->users++)       \
    X(slot_frame, swap.slots[frame->slot].frame = NULL)                                            \
    X(lost_write, (mapping_take_bits(mapping), frame->dirty = false))                              \
    X(pool, free_a_used_frame())                                                                   \
    X(free_frames, frames.free++)                                                                  \
    X(slot_users, swap.slots[swap.total].users++)                                                  \
    X(free_slots, swap.free++)                                                                     \
    X(promises, swap.promised++)                                                                   \
    X(unlocked, region->locked = true)                                                             \
    X(locked_count, locked_pages++)                                                                \
    X(past_the_end, region->slots = slot_list_create())                                            \
    X(archive, mapping_frame(page_mapping(mapping->space->i_space->set->hand))->dirty = true)

#define RETURN_IF_CHOSEN(name, victim)                                                             \
    if (++number == set->settings->scan)                                                           \
        return victim;
#define DO_IF_CHOSEN(name, misdeed)                                                                \
    if (++number == set->settings->scan)                                                           \
        misdeed;

static struct page *choose(struct resident_set *given)
{
    uint32_t number = 0;

    set = given;
    mapping = page_mapping(set_queue_head(set));
    frame = mapping_frame(mapping);
    region = region_find(mapping->space, mapping_address(mapping));
    if (frame->slot == NO_SLOT || !(*mapping->pte & PTE_DIRTY) || region->kind != REGION_ZEROS)
        return &mapping->page;
    WRONG_VICTIMS(RETURN_IF_CHOSEN)
    MISDEEDS(DO_IF_CHOSEN)
    audit_memory();
    return &mapping->page;
}

POLICY("fifo", .summary = "a policy with a fault in it", .choose = choose);
