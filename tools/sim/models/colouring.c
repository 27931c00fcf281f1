/*
 * Page colouring. Frames whose lines fall in the same sets of a physically indexed cache have one
 * colour. A conflict miss is one that a fully associative cache of the same size does not have.
 */
#include "common/bits.h"
#include "models/cache.h"
#include "models/placement.h"

struct colouring {
    const struct run *run;
    uint32_t colours;
    struct pool *pool;
    struct cache *cache, *ideal;
    uint32_t *loads; /* by frame: its lines are stale once another page is loaded there */
    uint64_t misses, conflicts;
};

void colouring_check(const struct run *run)
{
    const uint64_t *value = run->value;

    if (!input_has_addresses(run->stream->input))
        refuse("a cache needs addresses, and the input holds pages; give --page-size if its "
               "numbers are addresses");
    if (!is_power_of_two(value[OPTION_CACHE_LINE]) || !is_power_of_two(value[OPTION_PAGE_SIZE]) ||
        value[OPTION_CACHE_LINE] > value[OPTION_PAGE_SIZE])
        refuse("with a cache, --cache-line and --page-size must be powers of two, and a line no "
               "larger than a page");
    if (value[OPTION_CACHE] % (value[OPTION_CACHE_LINE] * value[OPTION_CACHE_WAYS]) != 0 ||
        !is_power_of_two(value[OPTION_CACHE] / value[OPTION_CACHE_WAYS]))
        refuse("--cache must be --cache-line times --cache-ways times a power of two");
}

struct colouring *colouring_new(const struct run *run)
{
    const uint64_t *value = run->value;
    struct colouring *self = allocate(1, sizeof(*self));
    uint32_t lines = value[OPTION_CACHE] / value[OPTION_CACHE_LINE];

    self->run = run;
    self->colours =
        MAX(value[OPTION_CACHE] / value[OPTION_CACHE_WAYS] / value[OPTION_PAGE_SIZE], 1);
    self->pool = pool_new(value[OPTION_FRAMES],
                          value[OPTION_PLACEMENT] == PLACEMENT_COLOURED ? self->colours : 1,
                          value[OPTION_SEED]);
    self->cache = cache_new(lines, value[OPTION_CACHE_WAYS], CACHE_LRU, 0);
    self->ideal = cache_new(lines, lines, CACHE_LRU, 0);
    self->loads = allocate(value[OPTION_FRAMES], sizeof(*self->loads));
    return self;
}

static bool misses(struct cache *cache, struct key line)
{
    if (cache_look_up(cache, line))
        return false;
    cache_insert(cache, line, line.number);
    return true;
}

void colouring_refer(struct colouring *colouring, struct reference reference, uint32_t frame,
                     bool was_fault)
{
    const struct run *run = colouring->run;
    struct pool *pool = colouring->pool;

    if (was_fault) {
        pool_take(pool, frame, run->stream->pages.keys[reference.page].number % pool->groups);
        colouring->loads[pool->physical[frame]]++;
    }

    uint64_t address = pool->physical[frame] * run->value[OPTION_PAGE_SIZE] + reference.offset;
    struct key line = {address / run->value[OPTION_CACHE_LINE],
                       colouring->loads[pool->physical[frame]]};
    bool missed = misses(colouring->cache, line), missed_ideal = misses(colouring->ideal, line);

    colouring->misses += missed;
    colouring->conflicts += missed && !missed_ideal;
}

void colouring_evict(struct colouring *colouring, uint32_t frame)
{
    pool_give_back(colouring->pool, frame);
}

void colouring_report(const struct colouring *colouring, double figures[FIGURES])
{
    figures[FIGURE_COLOURS] = colouring->colours;
    if (colouring->run->value[OPTION_PLACEMENT] == PLACEMENT_COLOURED)
        figures[FIGURE_OFF_COLOUR] = colouring->pool->misplaced;
    figures[FIGURE_CACHE_MISSES] = colouring->misses;
    figures[FIGURE_CONFLICT_MISSES] = colouring->conflicts;
}
