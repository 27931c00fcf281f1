/* One combination of the options, and what came of it. */
#pragma once

#include "paging/figures.h"
#include "paging/options.h"
#include "paging/stream.h"

#define SHORT_LENGTH 1000 /* a string of up to so many references is shown step by step */
#define MOST_ROWS    64   /* if it fills no more frames than this */
#define NO_FRAME     UINT32_MAX

struct frame_state {
    uint32_t page; /* NO_PAGE if the frame is empty */
    bool referenced, modified;
    vtime_t last_use;
    uint64_t counter;
};

/* The machine after one reference or tick. A short string's output is all made from these. */
struct snapshot {
    struct reference reference;
    uint32_t loaded; /* the frame that a fault filled; NO_FRAME after a hit or a tick */
    uint32_t hand;   /* the frame under it */
    uint64_t writes; /* so far */
    bool missed_tlb;
    uint32_t translated;        /* the frame that the TLB or page table gave, if there is one */
    struct frame_state *frames; /* run->rows of them */
};

/* The resident set's size at every STRIDE-th reference. */
struct size_series {
    uint32_t sizes[2048];
    size_t count;
    uint64_t stride;
};

struct run {
    uint64_t value[RUN_OPTIONS];
    uint64_t in_force; /* a bit for each option that bears on this run */
    const struct policy *policy;
    struct stream *stream;
    const struct split *split;   /* what --split gave, if it did */
    size_t series;               /* the same for runs that differ only in frames */
    bool is_yardstick;           /* opt, added for comparison */
    bool is_from_kernel;         /* the booted kernel made it */
    const struct run *beaten_by; /* Belady's anomaly: one with fewer frames and fewer faults */

    enum { BY_MACHINE, BY_LRU_CURVE, BY_REPLAY } method;
    struct machine *machine;
    FILE *steps; /* where each fault is explained, or NULL */

    double figures[FIGURES]; /* NAN where it has none */
    struct size_series *sizes;

    /* For a short string. */
    size_t seen;
    uint32_t *loaded, *translated; /* for each reference */
    size_t rows;                   /* frames in a snapshot; 0 if snapshots are not kept */
    struct snapshot *snapshots;
    size_t snapshot_count;
};

static inline bool run_heeds(const struct run *run, enum sim_option option)
{
    return run->in_force >> option & 1;
}

/* Makes room for the results of a short string, with snapshots if KEEPS_SNAPSHOTS. */
void run_prepare_short(struct run *run, bool keeps_snapshots);
/*
 * For whatever drives a short string through a policy: hand in a snapshot after each reference,
 * and if you can, after each tick. This counts the faults and writes, and copies what it keeps.
 */
void run_add_snapshot(struct run *run, const struct snapshot *snapshot);
void run_add_size(struct run *run, uint64_t time, uint32_t size);
/* The policy's settings, but for its workspace. */
struct policy_settings run_policy_settings(const struct run *run);
