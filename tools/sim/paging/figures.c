/* The numbers that a run may yield. */
#include "paging/figures.h"

#include "common/quantity.h"
#include "common/support.h"

const struct figure_kind figure_kinds[FIGURES] = {
    [FIGURE_FAULTS] = {"faults", "faults", AS_COUNT},
    [FIGURE_FAULT_RATE] = {"fault_rate", "fault rate", AS_SHARE},
    [FIGURE_WRITES] = {"writes", "writes", AS_COUNT},
    [FIGURE_OPT_FAULTS] = {"opt_faults", "opt's faults", AS_COUNT},
    [FIGURE_MEAN_RESIDENT] = {"mean_resident", "mean resident", AS_REAL},
    [FIGURE_PEAK_RESIDENT] = {"peak_resident", "peak resident", AS_COUNT},
    [FIGURE_FRAGMENTATION] = {"fragmentation_bytes", "fragmentation", AS_BYTES},
    [FIGURE_TABLE_BYTES] = {"table_bytes", "table size", AS_BYTES},
    [FIGURE_TABLE_LEVELS] = {"table_levels", "levels", AS_COUNT, true},
    [FIGURE_TABLES] = {"tables", "tables", AS_COUNT, true},
    [FIGURE_WALK_ACCESSES] = {"accesses_per_translation", "reads per walk", AS_REAL},
    [FIGURE_MEAN_CHAIN] = {"mean_chain", "mean chain", AS_REAL},
    [FIGURE_LONGEST_CHAIN] = {"longest_chain", "longest chain", AS_COUNT},
    [FIGURE_TLB_HITS] = {"tlb_hits", "TLB hits", AS_COUNT, true},
    [FIGURE_TLB_MISSES] = {"tlb_misses", "TLB misses", AS_COUNT},
    [FIGURE_TLB_HIT_RATE] = {"tlb_hit_rate", "TLB hit rate", AS_SHARE},
    [FIGURE_TLB_REACH] = {"tlb_reach_bytes", "TLB reach", AS_BYTES},
    [FIGURE_TLB_FLUSHES] = {"tlb_flushes", "flushes", AS_COUNT},
    [FIGURE_KERNEL_TLB_MISSES] = {"kernel_tlb_misses", "kernel's misses", AS_COUNT},
    [FIGURE_ACCESS_TIME] = {"access_ns", "access time", AS_NANOSECONDS},
    [FIGURE_EFFECTIVE_TIME] = {"effective_access_ns", "with the disk", AS_NANOSECONDS},
    [FIGURE_DISK_TIME] = {"disk_ms", "disk time", AS_MILLISECONDS},
    [FIGURE_COLOURS] = {"colours", "colours", AS_COUNT, true},
    [FIGURE_OFF_COLOUR] = {"loads_off_colour", "loads off colour", AS_COUNT},
    [FIGURE_CACHE_MISSES] = {"cache_misses", "cache misses", AS_COUNT},
    [FIGURE_CONFLICT_MISSES] = {"conflict_misses", "conflict misses", AS_COUNT},
    [FIGURE_OFF_NODE] = {"loads_off_node", "loads off node", AS_COUNT},
    [FIGURE_REMOTE_ACCESSES] = {"remote_accesses", "remote accesses", AS_COUNT},
    [FIGURE_REMOTE_SHARE] = {"remote_share", "remote share", AS_SHARE},
    [FIGURE_MEAN_PASSED] = {"mean_passed", "mean passed", AS_REAL},
    [FIGURE_MOST_PASSED] = {"most_passed", "most passed", AS_COUNT},
    [FIGURE_CPU_STOPS] = {"other_cpu_stops", "CPU stopped", AS_COUNT},
    [FIGURE_DIRTY_AT_END] = {"dirty_at_end", "dirty at the end", AS_COUNT},
};

const char *figure_text(enum figure figure, double value)
{
    switch (figure_kinds[figure].form) {
    case AS_REAL:
        return text("%.2f", value);
    case AS_SHARE:
        return text("%.2f%%", 100 * value);
    case AS_BYTES:
        return quantity_size_text(value);
    case AS_NANOSECONDS:
        return quantity_time_text(value * NANOSECOND);
    case AS_MILLISECONDS:
        return quantity_time_text(value * MILLISECOND);
    default:
        return text("%.0f", value);
    }
}
