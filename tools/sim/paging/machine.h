/* A memory that a policy manages: frames, and a page-table entry for each page. */
#pragma once

#include "paging/frames.h"
#include "paging/run.h"

/* A page-table entry is these bits, and above them the frame's number. */
enum { PTE_PRESENT = 1 << 0, PTE_REFERENCED = 1 << 1, PTE_MODIFIED = 1 << 2, PTE_FRAME_SHIFT = 3 };

struct machine {
    struct resident_set set;
    struct policy_settings settings;
    struct run *run;

    uint32_t *ptes; /* by page id */
    size_t pte_capacity;
    struct frames frames;

    uint64_t faults, writes, resident_sum, peak_resident;

    /* All that follows is for those who watch, and is passed over if nobody does. */
    bool is_watched;
    struct models *models;
    struct fault_log *log;
    struct frame_state *states;
};

struct machine *machine_new(struct run *run);
/* Runs the stream's references from START to its end. */
void machine_run(struct machine *machine, size_t start);
/* Puts what was counted in the run's figures. */
void machine_finish(struct machine *machine);
/* Drives all of RUN's kept references through a machine of its own. */
void machine_replay(struct run *run);
