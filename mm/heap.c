/* Carves the free ranges of physical memory into the kernel's objects. */
#include "mm/heap.h"

#include "mm/settings.h"

struct pool block_pool = {BLOCK_SIZE, NULL};
uint32_t heap_bytes_in_use;

static struct memory_range *free_ranges;
static uint32_t range_count;

void heap_init(struct memory_range *ranges, uint32_t count)
{
    free_ranges = ranges;
    range_count = count;
}

void *heap_reserve(uint32_t size)
{
    size = ROUND_UP(size, PAGE_SIZE);
    for (struct memory_range *range = free_ranges; range < free_ranges + range_count; range++) {
        if (range->end - range->start >= size) {
            range->start += size;
            return physical_to_kernel(range->start - size);
        }
    }
    return NULL;
}

uint32_t heap_bytes_untouched(void)
{
    uint32_t bytes = 0;

    for (uint32_t i = 0; i < range_count; i++)
        bytes += free_ranges[i].end - free_ranges[i].start;
    return bytes;
}

/* A free object's first word links it to the next. */
static void push(struct pool *pool, void *object)
{
    *(void **)object = pool->free;
    pool->free = object;
}

static void *pop(struct pool *pool)
{
    void *object = pool->free;

    pool->free = *(void **)object;
    return object;
}

static void grow(struct pool *pool)
{
    char *block = block_pool.free ? pop(&block_pool) : heap_reserve(BLOCK_SIZE);

    for (uint32_t used = 0; block && used + pool->size <= BLOCK_SIZE; used += pool->size)
        push(pool, block + used);
}

void *pool_allocate(struct pool *pool)
{
    if (settings.fail_allocation && --settings.fail_allocation == 0)
        return NULL;
    if (!pool->free)
        grow(pool);
    if (!pool->free)
        return NULL;
    heap_bytes_in_use += pool->size;
    return pop(pool);
}

void pool_free(struct pool *pool, void *object)
{
    heap_bytes_in_use -= pool->size;
    push(pool, object);
}
