/* A memory that a policy manages: frames, and a page-table entry for each page. */
#pragma once

#include "paging/frames.h"
#include "paging/ring_index.h"
#include "paging/run.h"

/* A page-table entry is these bits, and above them the frame's number. */
enum { PTE_PRESENT = 1 << 0, PTE_REFERENCED = 1 << 1, PTE_MODIFIED = 1 << 2, PTE_FRAME_SHIFT = 3 };

/* Pages that replace one another: those of all processes, or under local replacement of one. */
struct share {
    struct resident_set set;
    struct policy_settings settings;
    uint32_t quota; /* the most frames that it may hold */
    struct ring_index ring_index;
};

struct machine {
    struct run *run;
    struct share *shares; /* if there are several, in the order of the stream's processes */
    size_t share_count;
    struct share *share; /* that of the latest reference */

    uint32_t *ptes; /* by page id */
    size_t pte_capacity;
    struct frames frames;

    uint64_t faults, writes, resident_sum, peak_resident;
    uint64_t *process_faults; /* in the order of the stream's processes */
    size_t process_capacity;

    /* All that follows is for those who watch, and is passed over if nobody does. */
    bool is_watched;
    struct models *models;
    struct fault_log *log;
    struct other_cpu *other_cpu;
    struct frame_state *states;
};

struct machine *machine_new(struct run *run);
/* The share that holds the pages of a reference's PROCESS. */
struct share *machine_share(const struct machine *machine, uint32_t process);
/* Makes the entry of PAGE name FRAME, with BITS set besides PTE_PRESENT. */
void machine_map(struct machine *machine, struct frame *frame, uint32_t page, uint32_t bits);
/* Runs the stream's references from START to its end. */
void machine_run(struct machine *machine, size_t start);
/* Puts what was counted in the run's figures. */
void machine_finish(struct machine *machine);
/* Drives all of RUN's kept references through a machine of its own. */
void machine_replay(struct run *run);
