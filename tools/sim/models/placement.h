/* What it costs where a page is put: conflict misses in a cache, and remote accesses on NUMA. */
#pragma once

#include "models/pool.h"
#include "paging/run.h"

/* Refuses a cache that cannot be built. */
void colouring_check(const struct run *run);
struct colouring *colouring_new(const struct run *run);
void colouring_refer(struct colouring *colouring, struct reference reference, uint32_t frame,
                     bool was_fault);
void colouring_evict(struct colouring *colouring, uint32_t frame);
void colouring_report(const struct colouring *colouring, double figures[FIGURES]);

struct nodes *nodes_new(const struct run *run);
void nodes_refer(struct nodes *nodes, struct reference reference, uint32_t frame, bool was_fault);
void nodes_evict(struct nodes *nodes, uint32_t frame);
void nodes_report(const struct nodes *nodes, double figures[FIGURES]);
