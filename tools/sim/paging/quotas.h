/* --alloc fixed and --quota: how the frames are divided among the processes. */
#pragma once

#include "paging/run.h"

struct quota {
    const char *process;
    uint32_t frames;
};

struct quotas {
    struct quota *named;
    size_t count;
    uint64_t total;
};

/* Reads a LIST such as A=3,B=2. */
struct quotas *quotas_read(const char *list);
/* Fills in the frames of each of RUN's processes, or refuses. The whole input has been read. */
void quotas_divide(struct run *run);
