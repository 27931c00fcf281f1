/* The numbers that a run may yield. */
#pragma once

#include <stdbool.h>

enum figure {
    FIGURE_FAULTS,
    FIGURE_FAULT_RATE,
    FIGURE_WRITES,
    FIGURE_OPT_FAULTS,
    FIGURE_MEAN_RESIDENT,
    FIGURE_PEAK_RESIDENT,
    FIGURE_FRAGMENTATION,
    FIGURE_TABLE_BYTES,
    FIGURE_TABLE_LEVELS,
    FIGURE_TABLES,
    FIGURE_WALK_ACCESSES,
    FIGURE_MEAN_CHAIN,
    FIGURE_LONGEST_CHAIN,
    FIGURE_TLB_HITS,
    FIGURE_TLB_MISSES,
    FIGURE_TLB_HIT_RATE,
    FIGURE_TLB_REACH,
    FIGURE_TLB_FLUSHES,
    FIGURE_KERNEL_TLB_MISSES,
    FIGURE_ACCESS_TIME,
    FIGURE_EFFECTIVE_TIME,
    FIGURE_DISK_TIME,
    FIGURE_COLOURS,
    FIGURE_OFF_COLOUR,
    FIGURE_CACHE_MISSES,
    FIGURE_CONFLICT_MISSES,
    FIGURE_OFF_NODE,
    FIGURE_REMOTE_ACCESSES,
    FIGURE_REMOTE_SHARE,
    FIGURE_MEAN_PASSED,
    FIGURE_MOST_PASSED,
    FIGURE_CPU_STOPS,
    FIGURE_DIRTY_AT_END,
    FIGURES,
};

struct figure_kind {
    const char *key, *label;
    enum { AS_COUNT, AS_REAL, AS_SHARE, AS_BYTES, AS_NANOSECONDS, AS_MILLISECONDS } form;
    bool is_detail; /* left out of a comparison, unless that is CSV or JSON */
};

extern const struct figure_kind figure_kinds[FIGURES];

/* VALUE with its unit. */
const char *figure_text(enum figure figure, double value);
