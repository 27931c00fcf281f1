/* Carves the free ranges of physical memory into blocks, and blocks into the kernel's objects. */
#include "mm/base/heap.h"

#include "mm/base/settings.h"

/* A block that a slab holds. Blocks are aligned to their size, so an object can find its block. */
struct slab_block {
    struct list in_slab; /* It is on its slab's list only while it has room. */
    void *free_objects;  /* the objects that have been used and then freed */
    uint32_t in_use;     /* how many of its objects are allocated */
    _Alignas(16) char objects[];
};

uint32_t heap_bytes_in_use;

static struct memory_range *free_ranges;
static uint32_t range_count;
static void *free_blocks;

void heap_init(struct memory_range *ranges, uint32_t count)
{
    free_ranges = ranges;
    range_count = count;
}

static void *reserve_aligned(uint32_t size, uint32_t alignment)
{
    for (struct memory_range *range = free_ranges; range < free_ranges + range_count; range++) {
        physical_t start = ROUND_UP(range->start, alignment);

        if (start <= range->end && range->end - start >= size) {
            range->start = start + size;
            return physical_to_kernel(start);
        }
    }
    return NULL;
}

void *heap_reserve(uint32_t size)
{
    return reserve_aligned(ROUND_UP(size, PAGE_SIZE), PAGE_SIZE);
}

uint32_t heap_bytes_untouched(void)
{
    uint32_t bytes = 0;

    for (uint32_t i = 0; i < range_count; i++)
        bytes += free_ranges[i].end - free_ranges[i].start;
    return bytes;
}

/* Free blocks and free objects are kept on stacks. The first word of each links it to the next. */
static void push(void **stack, void *item)
{
    *(void **)item = *stack;
    *stack = item;
}

static void *pop(void **stack)
{
    void *item = *stack;

    *stack = *(void **)item;
    return item;
}

/* The tests can make any one allocation fail, to see that its caller copes. */
static bool is_told_to_fail(void)
{
    return settings.fail_allocation && --settings.fail_allocation == 0;
}

static void *take_block(void)
{
    void *block = free_blocks ? pop(&free_blocks) : reserve_aligned(BLOCK_SIZE, BLOCK_SIZE);

    if (block)
        heap_bytes_in_use += BLOCK_SIZE;
    return block;
}

void *block_allocate(void)
{
    return is_told_to_fail() ? NULL : take_block();
}

void block_free(void *block)
{
    heap_bytes_in_use -= BLOCK_SIZE;
    push(&free_blocks, block);
}

static bool is_full(const struct slab *slab, const struct slab_block *block)
{
    return sizeof(*block) + (block->in_use + 1) * slab->size > BLOCK_SIZE;
}

/* Gives POOL an empty block. Returns false if there is none. */
static bool grow(struct slab *slab)
{
    struct slab_block *block = take_block();

    if (!block)
        return false;
    *block = (struct slab_block){0};
    list_append(&slab->blocks_with_room, &block->in_slab);
    return true;
}

void *slab_allocate(struct slab *slab)
{
    if (is_told_to_fail() || (list_is_empty(&slab->blocks_with_room) && !grow(slab)))
        return NULL;
    struct slab_block *block = list_first(&slab->blocks_with_room, struct slab_block, in_slab);
    /* If no object has been freed, those in use lie side by side, and the next one follows them. */
    void *object = block->free_objects ? pop(&block->free_objects)
                                       : &block->objects[block->in_use * slab->size];

    block->in_use++;
    if (is_full(slab, block))
        list_remove(&block->in_slab);
    return object;
}

void slab_free(struct slab *slab, void *object)
{
    struct slab_block *block = (struct slab_block *)ROUND_DOWN((uintptr_t)object, BLOCK_SIZE);

    if (is_full(slab, block))
        list_append(&slab->blocks_with_room, &block->in_slab);
    push(&block->free_objects, object);
    if (--block->in_use == 0) {
        list_remove(&block->in_slab);
        block_free(block);
    }
}
