/*
 * The kernel's side of the policy interface: the calls that a hand makes at every step. The build
 * shows this file to each policy, so that they are inlined; a policy itself includes policy.h
 * alone.
 */
#pragma once

#include "mm/evict.h"

/* A body for inlining only, of a function that is declared elsewhere. */
#define INLINE_ONLY extern inline __attribute__((gnu_inline, always_inline))

INLINE_ONLY bool page_is_referenced(const struct page *page)
{
    return *page_mapping(page)->pte & any_referenced_bit;
}

INLINE_ONLY bool page_is_modified(const struct page *page)
{
    const struct mapping *mapping = page_mapping(page);
    const struct frame *frame = mapping_frame(mapping);

    return frame->dirty || (*mapping->pte & modified_bit) || frame->transfer == TRANSFER_TO_SWAP;
}

/* The page's address, with its R and M as an event has them. */
static inline uint32_t page_event_word(const struct page *page)
{
    uint32_t word = mapping_address(page_mapping(page));

    if (page_is_referenced(page))
        word |= PAGE_R;
    return page_is_modified(page) ? word | PAGE_M : word;
}

INLINE_ONLY void page_note_passed(const struct resident_set *set, const struct page *page)
{
    (void)set;
    hand_steps++;
    event(EVENT_PASS, page_mapping(page)->space->id, page_event_word(page), page->last_use);
}
