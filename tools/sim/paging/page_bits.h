/* A resident page of the simulated machine, beyond what mm/policy/policy.h asks of it. */
#pragma once

#include "paging/machine.h"

/* The id under which the stream knows PAGE. */
uint32_t page_id(const struct page *page);
struct frame_state page_state(const struct page *page);
/* Asks the policy, and tells the machine's log, if it has one, of each page that it visits. */
struct page *page_bits_choose_victim(struct machine *machine);
