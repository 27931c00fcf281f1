/* A list of a ring's pages, so that a policy can reach far along the ring without a walk. */
#pragma once

#include "mm/policy/policy.h"

/* All zeros is an index that lists no page yet. */
struct ring_index {
    struct page **pages; /* in the ring's order */
    uint32_t *places;    /* by frame: where its page is in `pages` */
    size_t page_capacity, place_capacity;
    uint32_t size;
};
