/* The memory manager's options. They are set at boot, and lib/abi/options.def lists them. */
#pragma once

#include "mm/policy/policy.h"

enum allocation { ALLOC_WS, ALLOC_FIXED, ALLOC_PROPORTIONAL, ALLOC_PFF, ALLOC_GLOBAL };

/* Each member is a word, so that one table can fill them in. */
struct mm_settings {
    struct policy_settings replacement;
    uint32_t swap_bytes, disk_us;
    vtime_t tick;
    uint32_t allocation;        /* enum allocation */
    uint32_t quota;             /* 0: the allocation's own default */
    uint32_t pff_low, pff_high; /* faults a second */
    uint32_t free_low, free_high;
    uint32_t paced_daemon;
    uint32_t cluster;
    uint32_t soft_bits;
    uint32_t check_every; /* faults; 0: never */

    /* Faults to inject; 0: none. */
    uint32_t fail_allocation;         /* the kernel allocation of this number */
    uint32_t fail_reads, fail_writes; /* one transfer in this many */
};

extern struct mm_settings settings;

/* Fills in the defaults that depend on other settings. Returns what is wrong with them, or NULL. */
const char *settings_complete(void);
