/*
 * Where pages lie in physical memory. The policy's frames are only places in its ring; a pool gives
 * each a physical frame when it is filled, so placement never changes the faults.
 */
#pragma once

#include "common/support.h"

/* Physical frame F is in group F % groups: its colour, or its node. */
struct pool {
    uint32_t frames, groups;
    uint32_t *free, *free_counts; /* group G has free[G], free[G + groups], ... */
    uint32_t *physical;           /* by the policy's frame */
    uint32_t random;
    uint64_t misplaced; /* loads that found their group full */
};

struct pool *pool_new(uint32_t frames, uint32_t groups, uint32_t seed);
/* Gives FRAME a physical frame drawn from group WANTED, or from the next group that has one. */
void pool_take(struct pool *pool, uint32_t frame, uint32_t wanted);
void pool_give_back(struct pool *pool, uint32_t frame);
