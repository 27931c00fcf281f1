/*
 * The one list of the counters. Each has a name, which is also its key in `run --json`, and counts
 * one kind of event from events.h. Compiled programs depend on their order and number.
 */
#pragma once

#include <stdint.h>

/* clang-format off */
#define PAGING_COUNTERS(COUNTER) \
    COUNTER(faults, EVENT_FAULT)            /* page-fault exceptions */ \
    COUNTER(swap_ins, EVENT_SWAP_IN)        /* pages read from swap */ \
    COUNTER(swap_outs, EVENT_SWAP_OUT)      /* pages written to swap; of a process, its own */ \
    COUNTER(text_loads, EVENT_TEXT_LOAD)    /* I-space pages read from the boot archive */ \
    COUNTER(file_loads, EVENT_FILE_LOAD)    /* other pages read from it */ \
    COUNTER(zero_fills, EVENT_ZERO_FILL)    /* pages that began as zeros */ \
    COUNTER(cow_copies, EVENT_COW_COPY)     /* pages copied at a write */ \
    COUNTER(soft_faults, EVENT_SOFT_FAULT)  /* faults only to set R or M, under --soft-bits */ \
    COUNTER(evictions, EVENT_EVICT)         /* pages taken from a set; of a process, its own */ \
    COUNTER(disk_requests, EVENT_REQUEST)   /* each of one page or more */ \
    COUNTER(read_ahead, EVENT_READ_AHEAD)   /* pages read early, by clustering or prepaging */ \
    COUNTER(read_unused, EVENT_READ_UNUSED) /* those of them that left memory unused */ \
    COUNTER(suspensions, EVENT_SUSPEND)     /* by load control */
/* clang-format on */

/* What a process, or the whole machine, has done so far. It has a member for each counter. */
struct paging_counts {
#define AS_MEMBER(name, kind) uint64_t name;
    PAGING_COUNTERS(AS_MEMBER)
#undef AS_MEMBER
};
