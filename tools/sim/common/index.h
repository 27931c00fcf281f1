/* A hash table that numbers keys 0, 1, 2... as they first come, so that arrays can do the rest. */
#pragma once

#include "common/support.h"

#define NO_ID UINT32_MAX

struct key {
    uint64_t number;
    uint32_t owner;
};

struct index_slot {
    uint64_t number;
    uint32_t owner;
    uint32_t id; /* NO_ID if the slot is empty */
};

struct index {
    struct index_slot *slots;
    unsigned bits;    /* there are 2^bits slots */
    struct key *keys; /* by id */
    size_t count;
};

void index_init(struct index *index);
/* For index_add alone: fills the empty SLOT. */
uint32_t index_insert(struct index *index, struct index_slot *slot, struct key key);

static inline bool key_equals(struct key one, struct key other)
{
    return one.number == other.number && one.owner == other.owner;
}

/* BITS bits, from 1 to 63, that depend on all of KEY. Neighbouring numbers spread out evenly. */
static inline size_t key_hash(struct key key, unsigned bits)
{
    return (key.number + key.owner * 0xd6e8feb86659fd93) * 0x9e3779b97f4a7c15 >> (64 - bits);
}

/* KEY's slot, or the empty one where it would go. */
static inline struct index_slot *index_find(const struct index *index, struct key key)
{
    for (size_t at = key_hash(key, index->bits);;
         at = (at + 1) & (((size_t)1 << index->bits) - 1)) {
        struct index_slot *slot = &index->slots[at];

        if ((slot->number == key.number && slot->owner == key.owner) || slot->id == NO_ID)
            return slot;
    }
}

/* KEY's id, which is a new one if KEY is. */
static inline uint32_t index_add(struct index *index, struct key key)
{
    struct index_slot *slot = index_find(index, key);

    return slot->id != NO_ID ? slot->id : index_insert(index, slot, key);
}
