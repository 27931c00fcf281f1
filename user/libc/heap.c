/* malloc: first fit, from a list of free blocks in order of address. */
#include "user/libc/libc.h"

/* The header before every block. */
struct block {
    size_t size;        /* in bytes, with this header */
    struct block *next; /* while it is free */
};

static struct block *free_blocks;

void *heap_grow(size_t size, size_t alignment)
{
    uintptr_t start = ROUND_UP((uintptr_t)brk(NULL), alignment);
    uintptr_t end = start + size;

    if (end < start || brk((void *)end) != (void *)end)
        return NULL;
    return (void *)start;
}

static struct block *end_of(struct block *block)
{
    return (struct block *)((char *)block + block->size);
}

/* Cuts SIZE bytes from the end of the first free block that has them. */
static struct block *take_free(size_t size)
{
    for (struct block **link = &free_blocks; *link; link = &(*link)->next) {
        struct block *block = *link;

        if (block->size < size)
            continue;
        block->size -= size;
        if (block->size == 0)
            *link = block->next;
        return end_of(block);
    }
    return NULL;
}

void *malloc(size_t size)
{
    if (size > PTRDIFF_MAX)
        return NULL;
    size = sizeof(struct block) + ROUND_UP(size, sizeof(struct block));
    struct block *block = take_free(size);

    if (!block)
        block = heap_grow(size, sizeof(struct block));
    if (!block)
        return NULL;
    block->size = size;
    return block + 1;
}

static void join_next(struct block *block)
{
    if (block->next && end_of(block) == block->next) {
        block->size += block->next->size;
        block->next = block->next->next;
    }
}

void free(void *memory)
{
    if (!memory)
        return;
    struct block *block = (struct block *)memory - 1;
    struct block **link = &free_blocks;

    /* Stop at the block that will absorb this one, or else at this one's place. */
    while (*link && end_of(*link) < block)
        link = &(*link)->next;
    if (*link && end_of(*link) == block) {
        (*link)->size += block->size;
    } else {
        block->next = *link;
        *link = block;
    }
    block = *link;
    join_next(block);

    /* The top of the heap goes back to the kernel, which holds swap for every page of it. */
    if (end_of(block) == brk(NULL)) {
        *link = NULL;
        brk(block);
    }
}

void *calloc(size_t count, size_t size)
{
    size_t total;

    if (__builtin_mul_overflow(count, size, &total))
        return NULL;
    void *memory = malloc(total);

    return memory ? memset(memory, 0, total) : NULL;
}

void *realloc(void *memory, size_t size)
{
    void *moved = malloc(size);

    if (moved && memory) {
        size_t old_size = ((struct block *)memory - 1)->size - sizeof(struct block);

        memcpy(moved, memory, MIN(size, old_size));
        free(memory);
    }
    return moved;
}
