/* Where pages lie in physical memory. */
#include "models/pool.h"

#include "lib/random.h"

static uint32_t *free_slot(const struct pool *pool, uint32_t group, uint32_t place)
{
    return &pool->free[(size_t)place * pool->groups + group];
}

static void add_free(struct pool *pool, uint32_t physical)
{
    uint32_t group = physical % pool->groups;

    *free_slot(pool, group, pool->free_counts[group]++) = physical;
}

struct pool *pool_new(uint32_t frames, uint32_t groups, uint32_t seed)
{
    struct pool *pool = allocate(1, sizeof(*pool));

    *pool = (struct pool){frames, groups, .random = seed};
    pool->free = allocate(frames, sizeof(uint32_t));
    pool->free_counts = allocate(groups, sizeof(uint32_t));
    pool->physical = allocate(frames, sizeof(uint32_t));
    for (uint32_t physical = 0; physical < frames; physical++)
        add_free(pool, physical);
    return pool;
}

void pool_take(struct pool *pool, uint32_t frame, uint32_t wanted)
{
    uint32_t group = wanted;

    while (pool->free_counts[group] == 0)
        group = (group + 1) % pool->groups;
    pool->misplaced += group != wanted;

    uint32_t *drawn = free_slot(pool, group, random_below(&pool->random, pool->free_counts[group]));

    pool->physical[frame] = *drawn;
    *drawn = *free_slot(pool, group, --pool->free_counts[group]);
}

void pool_give_back(struct pool *pool, uint32_t frame)
{
    add_free(pool, pool->physical[frame]);
}
