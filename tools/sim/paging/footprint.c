/* Which bytes a trace touches. The rest of its pages is internal fragmentation. */
#include "paging/footprint.h"

#include "common/bits.h"

enum { BLOCK_SIZE = 64 };

struct footprint *footprint_new(void)
{
    struct footprint *footprint = allocate(1, sizeof(*footprint));

    index_init(&footprint->blocks);
    return footprint;
}

static void touch(struct footprint *footprint, uint32_t owner, uint64_t address, unsigned size)
{
    unsigned offset = address % BLOCK_SIZE;

    for (uint64_t block = address / BLOCK_SIZE; size > 0; block++, offset = 0) {
        unsigned length = MIN(size, BLOCK_SIZE - offset);
        uint64_t mask = bit_field(UINT64_MAX, 0, length) << offset;
        size_t id = index_add(&footprint->blocks, (struct key){block, owner});

        GROW(footprint->masks, footprint->capacity, id + 1);
        footprint->bytes += __builtin_popcountll(mask & ~footprint->masks[id]);
        footprint->masks[id] |= mask;
        size -= length;
    }
}

void footprint_add_batch(struct footprint *footprint, const struct input *input)
{
    for (const struct access *access = input->batch; access < input->batch + input->count; access++)
        if (access->kind != ACCESS_TICK)
            touch(footprint, input_owner(input, access), access->address, MAX(access->size, 1));
}
