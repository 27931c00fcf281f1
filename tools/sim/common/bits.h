/* The bits of a number. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

static inline bool is_power_of_two(uint64_t value)
{
    return value && !(value & (value - 1));
}

/* How many bits it takes to write VALUE. */
static inline unsigned bit_width(uint64_t value)
{
    return value ? 64 - __builtin_clzll(value) : 0;
}

/* The COUNT bits of VALUE from bit LOWEST up. */
static inline uint64_t bit_field(uint64_t value, unsigned lowest, unsigned count)
{
    value = lowest < 64 ? value >> lowest : 0;
    return count < 64 ? value & ((1ULL << count) - 1) : value;
}
