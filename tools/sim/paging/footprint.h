/* Which bytes a trace touches. The rest of its pages is internal fragmentation. */
#pragma once

#include "common/index.h"
#include "input/input.h"

struct footprint {
    struct index blocks; /* of 64 bytes */
    uint64_t *masks;     /* for each block, a bit to a byte */
    size_t capacity;
    uint64_t bytes;
};

struct footprint *footprint_new(void);
void footprint_add_batch(struct footprint *footprint, const struct input *input);
