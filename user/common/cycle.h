/* A run of pages that a workload visits in order, round and round. */
#pragma once

#include "user/common/workload.h"

struct cycle {
    struct page *pages;
    uint32_t count;
    int pid;
    uint32_t round; /* pages from NEXT on were written in this round, the others in the next */
    uint32_t next;
};

/* Allocates COUNT pages and fills them. */
struct cycle cycle_create(uint32_t count);

/* Checks and rewrites the next VISITS pages. */
void cycle_visit(struct cycle *cycle, uint32_t visits);

/* The stamp that page INDEX should have now. */
uint32_t cycle_stamp(const struct cycle *cycle, uint32_t index);

/* Reads and checks every page, in the order in which visits would go on. */
void cycle_check(const struct cycle *cycle);
