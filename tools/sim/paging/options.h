/* The options of `sim`. */
#pragma once

#include "common/arguments.h"
#include "mm/policy/policy.h"

#define MAX_FRAMES (1 << 24)

enum sim_option {
    /* Each run has its own value of these. In a comparison, a later one changes faster. */
    OPTION_POLICY,
    OPTION_TAU,
    OPTION_TICK,
    OPTION_SCAN,
    OPTION_SPREAD,
    OPTION_AGE_BITS,
    OPTION_AGE_START,
    OPTION_FALLBACK,
    OPTION_TIES,
    OPTION_SEED,
    OPTION_LOAD_R,
    OPTION_TABLE,
    OPTION_ADDRESS_BITS,
    OPTION_ENTRY_SIZE,
    OPTION_TLB,
    OPTION_TLB_WAYS,
    OPTION_TLB_POLICY,
    OPTION_TLB_SWITCH,
    OPTION_KERNEL_SPACE,
    OPTION_KERNEL_EVERY,
    OPTION_KERNEL_PAGES,
    OPTION_TLB_TIME,
    OPTION_MEMORY_TIME,
    OPTION_DISK_TIME,
    OPTION_DISK_RATE,
    OPTION_PLACEMENT,
    OPTION_CACHE,
    OPTION_CACHE_WAYS,
    OPTION_CACHE_LINE,
    OPTION_NUMA,
    OPTION_NODES,
    OPTION_PAGE_SIZE,
    OPTION_MEMORY,
    OPTION_FRAMES,
    RUN_OPTIONS,

    OPTION_SPLIT = RUN_OPTIONS,
    OPTION_INPUT,
    OPTION_RADIX,
    OPTION_PID,
    OPTION_QUANTUM,
    OPTION_THREADS,
    OPTION_KERNEL,
    OPTION_QEMU,
    OPTION_TIMEOUT,
    OPTION_CHECK,
    OPTION_FORMAT,
    OPTION_MARKDOWN,
    OPTION_CSV,
    OPTION_LATEX,
    OPTION_JSON,
    OPTION_SUMMARY,
    OPTION_STEPS,
    OPTION_REPORT,
    OPTION_REPORT_FAULTS,
    OPTION_PLOT,
    OPTION_PLOT_DATA,
    SIM_OPTIONS,
};

enum table_kind { TABLE_LINEAR, TABLE_TWO_LEVEL, TABLE_MULTI_LEVEL, TABLE_INVERTED };
enum tlb_switch { SWITCH_FLUSH, SWITCH_TAGGED };
enum kernel_space { KERNEL_NONE, KERNEL_SHARED, KERNEL_APART };
enum placement { PLACEMENT_ANY, PLACEMENT_COLOURED };
enum numa { NUMA_FIRST_TOUCH, NUMA_INTERLEAVED };

extern const struct option sim_options[SIM_OPTIONS];

/* As arguments_read. */
bool options_read(struct arguments *arguments, char **words);
