/*
 * Progress. One instruction can need six pages at once, and a policy such as mru, or a crowd of
 * neighbours, could take one away for each that comes in, for ever. So a process that keeps
 * faulting on the same few pages, and gets next to nothing done between, has them pinned for a
 * while. One process pins at a time: several could pin every frame, and deadlock.
 */
#pragma once

#include "arch/paging.h"
#include "mm/base/services.h"

enum { PROGRESS_PAGES = 8 };

/* A D-space's record of the pages that its process last found missing. */
struct progress {
    linear_t pages[PROGRESS_PAGES];
    uint32_t misses, repeats;
};

struct space;
struct mapping;

/* The process has run for CYCLES since its last trap. */
static inline void progress_note_run(struct progress *progress, uint32_t cycles)
{
    if (cycles > cycles_per_ms / 64)
        progress->repeats = 0;
}

/* The process of D_SPACE lacks PAGE. May sleep, until it can pin. */
void progress_note_miss(struct space *d_space, linear_t page);
/* Pins MAPPING if D_SPACE's process is the one that pins. */
void progress_pin(const struct space *d_space, struct mapping *mapping);
bool progress_is_pinning(const struct space *d_space);
/* The process has had a whole time slice, or gives up the CPU or its space by choice. */
void progress_stop_pinning(const struct space *d_space);
