/* Draws random words from the run's seed. */
#include "kernel/base/random_word.h"

#include "kernel/base/options.h"
#include "lib/random.h"

uint32_t random_word(void)
{
    static uint32_t draws;
    uint32_t state = options.seed + random_next(&draws);

    return random_next(&state);
}
