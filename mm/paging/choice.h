/*
 * What the kernel does before and after a policy chooses a victim. None of it changes which page
 * goes, so a first reader can skip it. Nothing here sleeps.
 */
#pragma once

#include "mm/tables/mapping.h"

/* How far the hands of all sets have moved. */
extern uint32_t hand_steps;

/*
 * Brings the policy's knowledge of SET up to date, and tells whoever watches that a choice begins.
 */
void choice_prepare(struct resident_set *set);
/* Panics if VICTIM is not a page of SET that may be evicted. Otherwise reports it. */
void choice_check_and_report(struct resident_set *set, struct page *victim);

/* Sends an event about PAGE, with its R and M. It is in page_bits.c. */
void page_event(enum event_kind kind, const struct page *page, uint32_t word);
