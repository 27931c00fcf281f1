/* Seeded random numbers that are the same in the kernel, in programs and on the host. */
#pragma once

#include <stdint.h>

/* Steps STATE, which any seed may start, by the golden ratio, and scrambles it. */
static inline uint32_t random_next(uint32_t *state)
{
    uint32_t value = *state += 0x9e3779b9;

    value = (value ^ value >> 16) * 0x85ebca6b;
    value = (value ^ value >> 13) * 0xc2b2ae35;
    return value ^ value >> 16;
}

/* A number from 0 to LIMIT - 1. */
static inline uint32_t random_below(uint32_t *state, uint32_t limit)
{
    return (uint64_t)random_next(state) * limit >> 32;
}
