/* A hash table that numbers keys 0, 1, 2... as they first come, so that arrays can do the rest. */
#include "common/index.h"

#include <string.h>

static void resize(struct index *index, unsigned bits)
{
    size_t slots = (size_t)1 << bits;

    index->bits = bits;
    index->keys = reallocate(index->keys, slots / 2, sizeof(struct key));
    index->slots = reallocate(index->slots, slots, sizeof(struct index_slot));
    memset(index->slots, 0xff, slots * sizeof(struct index_slot));
    for (uint32_t id = 0; id < index->count; id++) {
        struct key key = index->keys[id];

        *index_find(index, key) = (struct index_slot){key.number, key.owner, id};
    }
}

void index_init(struct index *index)
{
    *index = (struct index){0};
    resize(index, 8);
}

uint32_t index_insert(struct index *index, struct index_slot *slot, struct key key)
{
    uint32_t id = index->count++;

    *slot = (struct index_slot){key.number, key.owner, id};
    index->keys[id] = key;
    if (index->count == (size_t)1 << (index->bits - 1))
        resize(index, index->bits + 1);
    return id;
}
