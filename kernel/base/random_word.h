/* The random numbers that programs are given. */
#pragma once

#include <stdint.h>

/*
 * Returns the next random word. The words follow from the run's seed, so that a run repeats, and
 * they are therefore no use for secrets. Does not sleep.
 */
uint32_t random_word(void);
