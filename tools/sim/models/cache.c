/* A set-associative store, which serves as both the TLB and the processor's cache. */
#include "models/cache.h"

#include "common/bits.h"
#include "lib/random.h"

struct cache *cache_new(uint32_t entries, uint32_t ways, enum cache_policy policy, uint32_t seed)
{
    struct cache *cache = allocate(1, sizeof(*cache));

    *cache = (struct cache){entries / ways, ways, policy, seed, .bucket_bits = bit_width(entries)};
    cache->entries = allocate(entries, sizeof(struct cache_entry));
    cache->sets = allocate(cache->set_count, sizeof(struct list));
    cache->buckets = allocate((size_t)1 << cache->bucket_bits, sizeof(struct cache_entry *));
    for (uint32_t set = 0; set < cache->set_count; set++)
        list_init(&cache->sets[set]);
    for (uint32_t i = 0; i < entries; i++) {
        cache->entries[i].set = i / ways;
        list_append(&cache->sets[i / ways], &cache->entries[i].in_set);
    }
    return cache;
}

/* The link that leads to KEY's entry, or the NULL at the end of its bucket. */
static inline struct cache_entry **link_to(const struct cache *cache, struct key key)
{
    struct cache_entry **link = &cache->buckets[key_hash(key, cache->bucket_bits)];

    while (*link && !key_equals((*link)->key, key))
        link = &(*link)->next_in_bucket;
    return link;
}

static void move_to_end(struct cache *cache, struct cache_entry *entry)
{
    list_remove(&entry->in_set);
    list_append(&cache->sets[entry->set], &entry->in_set);
}

struct cache_entry *cache_look_up(struct cache *cache, struct key key)
{
    struct cache_entry *entry = *link_to(cache, key);

    if (entry && cache->policy == CACHE_LRU)
        move_to_end(cache, entry);
    return entry;
}

void cache_remove(struct cache *cache, struct key key)
{
    struct cache_entry **link = link_to(cache, key), *entry = *link;

    if (!entry)
        return;
    *link = entry->next_in_bucket;
    entry->is_valid = false;
    list_remove(&entry->in_set);
    list_insert_before(cache->sets[entry->set].next, &entry->in_set);
}

struct cache_entry *cache_insert(struct cache *cache, struct key key, uint64_t place)
{
    uint32_t set = place % cache->set_count;
    struct cache_entry *entry = list_first(&cache->sets[set], struct cache_entry, in_set);

    if (entry->is_valid && cache->policy == CACHE_RANDOM)
        entry = &cache->entries[set * cache->ways + random_below(&cache->random, cache->ways)];
    if (entry->is_valid)
        cache_remove(cache, entry->key);
    *entry = (struct cache_entry){entry->in_set, .key = key, .set = set, .is_valid = true};
    *link_to(cache, key) = entry;
    move_to_end(cache, entry);
    return entry;
}

void cache_flush(struct cache *cache)
{
    for (struct list *set = cache->sets; set < cache->sets + cache->set_count; set++) {
        for (struct list *link = set->previous; link != set;) {
            struct cache_entry *entry = CONTAINER_OF(link, struct cache_entry, in_set);

            if (!entry->is_valid)
                break;
            link = link->previous;
            if (!entry->is_global)
                cache_remove(cache, entry->key);
        }
    }
}
