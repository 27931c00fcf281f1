/*
 * The kernel's side of the policy interface: a page's identity, R and M. A hand asks for these at
 * every step. So the build optimizes this file together with the policies, and the compiler puts
 * these functions inline in the policies' loops.
 */
#include "mm/paging/choice.h"

#define INLINED extern inline __attribute__((always_inline))

uint32_t hand_steps;

page_identity_t page_identity(const struct page *page)
{
    return space_page_identity(page_mapping(page)->space, mapping_address(page_mapping(page)));
}

INLINED bool page_is_referenced(const struct page *page)
{
    return RARELY(*page_mapping(page)->pte & any_referenced_bit);
}

INLINED void page_clear_referenced(struct page *page)
{
    struct mapping *mapping = page_mapping(page);

    if (page_is_referenced(page)) {
        mapping_take_bits(mapping);
        *mapping->pte &=
            ~PTE_REFERENCED; /* The TLB does not hold this bit, so it need not be told. */
        mapping_event(EVENT_CLEAR_R, mapping, 0);
    }
}

INLINED bool page_is_modified(const struct page *page)
{
    const struct mapping *mapping = page_mapping(page);

    return frame_is_modified(mapping_frame(mapping)) || (*mapping->pte & modified_bit);
}

struct page *page_ahead_of_hand(const struct resident_set *set, uint32_t steps)
{
    struct page *page = set->hand;

    for (; steps > 0; steps--)
        page = page->next;
    return page;
}

void page_event(enum event_kind kind, const struct page *page, uint32_t word)
{
    uint32_t address = mapping_address(page_mapping(page));

    if (page_is_referenced(page))
        address |= PAGE_R;
    if (page_is_modified(page))
        address |= PAGE_M;
    event(kind, page_mapping(page)->space->id, address, word);
}

/* A PTE without R has no M either, so for most pages the frame alone gives the bits. */
INLINED void page_note_passed(const struct resident_set *set, const struct page *page)
{
    const struct mapping *mapping = page_mapping(page);

    (void)set;
    if (page_is_referenced(page))
        page_event(EVENT_PASS, page, page->last_use);
    else if (frame_is_modified(mapping_frame(mapping)))
        event(EVENT_PASS, mapping->space->id, mapping_address(mapping) | PAGE_M, page->last_use);
    else
        event(EVENT_PASS, mapping->space->id, mapping_address(mapping), page->last_use);
    hand_steps++;
}
