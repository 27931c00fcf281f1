/* LRU's faults and writes for every number of frames, in one pass. */
#pragma once

#include "paging/stream.h"

struct lru_curve *lru_curve_new(void);
void lru_curve_add_batch(struct lru_curve *curve, const struct stream *stream);
void lru_curve_end(struct lru_curve *curve);
uint64_t lru_curve_faults(const struct lru_curve *curve, uint64_t frames);
uint64_t lru_curve_writes(const struct lru_curve *curve, uint64_t frames);
