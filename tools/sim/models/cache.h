/* A set-associative store, which serves as both the TLB and the processor's cache. */
#pragma once

#include "common/index.h"
#include "lib/list.h"

enum cache_policy { CACHE_LRU, CACHE_FIFO, CACHE_RANDOM };

struct cache_entry {
    struct list in_set; /* empty entries first, then the next to go */
    struct cache_entry *next_in_bucket;
    struct key key;
    uint32_t set, value;
    bool is_valid;
    bool is_global; /* a flush spares it */
};

struct cache {
    uint32_t set_count, ways;
    enum cache_policy policy;
    uint32_t random;
    struct cache_entry *entries;
    struct list *sets;

    /* Hardware compares all of a set's keys at once. Here a hash table does that. */
    struct cache_entry **buckets;
    unsigned bucket_bits;
};

struct cache *cache_new(uint32_t entries, uint32_t ways, enum cache_policy policy, uint32_t seed);
/* KEY's entry, which counts as used, or NULL. */
struct cache_entry *cache_look_up(struct cache *cache, struct key key);
/* Adds KEY, which is absent, to the set that PLACE falls in. */
struct cache_entry *cache_insert(struct cache *cache, struct key key, uint64_t place);
void cache_remove(struct cache *cache, struct key key);
void cache_flush(struct cache *cache);
