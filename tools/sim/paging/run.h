/* One combination of the options, and what came of it. */
#pragma once

#include "paging/figures.h"
#include "paging/options.h"
#include "paging/start.h"

#define SHORT_LENGTH     1000 /* a string of up to so many references is shown step by step */
#define MOST_ROWS        64   /* if it fills no more frames than this */
#define MOST_MATRIX_ROWS 16   /* a larger matrix of uses is not shown */
#define NO_FRAME         UINT32_MAX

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
    uint64_t other_hands;       /* under local replacement, a bit for each frame under a hand */
    const char *title;          /* of a state that no reference or tick led to; else NULL */
};

/* The resident set's size at every STRIDE-th reference. */
struct size_series {
    uint32_t sizes[2048];
    size_t count;
    uint64_t stride;
};

struct process_result {
    uint64_t faults;
    uint32_t frames; /* its share, under local replacement */
};

struct victim {
    uint32_t page, frame;
    bool is_modified;
    const char *reason; /* NULL if no page was chosen */
};

struct run {
    uint64_t value[RUN_OPTIONS];
    uint64_t in_force; /* a bit for each option that bears on this run */
    const struct policy *policy;
    struct stream *stream;
    const struct split *split;   /* what --split gave, if it did */
    const struct start *start;   /* the state before the first reference, or NULL */
    const struct quotas *quotas; /* what --quota gave, or NULL */
    bool asks_for_victim;        /* there is no string, and the question is which page goes next */
    bool counts_dirty;           /* --dirty was given */
    size_t series;               /* the same for runs that differ only in frames */
    bool is_yardstick;           /* opt, added for comparison */
    bool is_from_kernel;         /* the booted kernel made it */
    const struct run *beaten_by; /* Belady's anomaly: one with fewer frames and fewer faults */

    enum { BY_MACHINE, BY_LRU_CURVE, BY_REPLAY } method;
    struct machine *machine;
    FILE *steps; /* where each fault is explained, or NULL */

    double figures[FIGURES]; /* NAN where it has none */
    struct size_series *sizes;
    struct process_result *processes; /* in the order of the stream's list; NULL if not counted */
    struct victim victim;             /* the first after a starting state */
    uint32_t *dirty;                  /* the pages dirty at the end, by frame; NULL if not listed */
    size_t dirty_count;

    /* For a short string. */
    size_t seen;
    uint32_t *loaded, *translated; /* for each reference */
    size_t rows;                   /* frames in a snapshot; 0 if snapshots are not kept */
    struct snapshot *snapshots;
    size_t snapshot_count;
    uint16_t matrix[MOST_MATRIX_ROWS]; /* the column of frame 0 is the highest bit of a row */
};

static inline bool run_heeds(const struct run *run, enum sim_option option)
{
    return run->in_force >> option & 1;
}

static inline bool run_is_local(const struct run *run)
{
    return run_heeds(run, OPTION_ALLOC) && run->value[OPTION_ALLOC] == ALLOC_FIXED;
}

/* Whether each frame's counter in a snapshot is its row of the matrix of uses. */
static inline bool run_shows_matrix(const struct run *run)
{
    return run->policy->shows & SHOWS_MATRIX && run->rows <= MOST_MATRIX_ROWS &&
           run->rows == run->value[OPTION_FRAMES];
}

/* Notes a use of FRAME in the matrix, if that is shown. */
void run_note_in_matrix(struct run *run, uint32_t frame);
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
