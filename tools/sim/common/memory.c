/* Memory that is counted against a limit, and can be given back all at once. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "common/support.h"
#include "lib/list.h"

struct block {
    struct list in_blocks;
    uint64_t serial;
    size_t size;
    max_align_t bytes[];
};

uint64_t memory_limit = 8ULL << 30;

static LIST(blocks); /* the oldest first */
static uint64_t blocks_made, bytes_held;

void refuse_memory(void)
{
    refuse("this needs more memory than there is, or than the limit of %" PRIu64
           " MiB; ask for fewer runs or frames, or use a shorter trace",
           memory_limit >> 20);
}

static size_t checked_size(size_t count, size_t size, size_t given_back)
{
    if (count > (memory_limit - bytes_held + given_back) / size)
        refuse_memory();
    return count * size;
}

/* A simulator of paging is slowed by paging too: large pages spare it faults and TLB misses. */
static void ask_for_large_pages(struct block *block)
{
#ifdef MADV_HUGEPAGE
    size_t before = (uintptr_t)block % 4096;

    if (block->size >= 2 << 20)
        madvise((char *)block - before, before + sizeof(*block) + block->size, MADV_HUGEPAGE);
#else
    (void)block;
#endif
}

void *allocate(size_t count, size_t size)
{
    size_t bytes = checked_size(count, size, 0);
    struct block *block = calloc(1, sizeof(*block) + bytes);

    if (!block)
        refuse_memory();
    block->serial = blocks_made++;
    block->size = bytes;
    bytes_held += bytes;
    list_append(&blocks, &block->in_blocks);
    ask_for_large_pages(block);
    return block->bytes;
}

void *reallocate(void *block, size_t count, size_t size)
{
    if (!block)
        return allocate(count, size);

    struct block *old = CONTAINER_OF(block, struct block, bytes);
    size_t bytes = checked_size(count, size, old->size);
    struct block *new = realloc(old, sizeof(*new) + bytes);

    if (!new)
        refuse_memory();
    new->in_blocks.previous->next = new->in_blocks.next->previous = &new->in_blocks;
    bytes_held = bytes_held - new->size + bytes;
    new->size = bytes;
    ask_for_large_pages(new);
    return new->bytes;
}

void release(void *block)
{
    if (!block)
        return;

    struct block *whole = CONTAINER_OF(block, struct block, bytes);

    list_remove(&whole->in_blocks);
    bytes_held -= whole->size;
    free(whole);
}

uint64_t memory_mark(void)
{
    return blocks_made;
}

void memory_release_since(uint64_t mark)
{
    for (struct list *link = blocks.previous; link != &blocks;) {
        struct block *block = CONTAINER_OF(link, struct block, in_blocks);

        if (block->serial < mark)
            break;
        link = link->previous;
        release(block->bytes);
    }
}

void *grow(void *array, size_t *capacity, size_t needed, size_t size)
{
    size_t old = *capacity;

    *capacity = MAX(needed, 2 * old);
    array = reallocate(array, *capacity, size);
    memset((char *)array + old * size, 0, (*capacity - old) * size);
    return array;
}
