/* The kernel's own memory, which is never paged and does not count among the frames. */
#pragma once

#include "arch/boot_info.h"
#include "lib/macros.h"

/* Page tables, directories and kernel stacks each take one block. */
#define BLOCK_SIZE (2 * PAGE_SIZE)

/* Objects of one size. A pool takes blocks as it grows, and keeps them. */
struct pool {
    uint32_t size;
    void *free;
};

#define POOL(name, type) struct pool name = {sizeof(type), NULL}

extern struct pool block_pool;
extern uint32_t heap_bytes_in_use;

void heap_init(struct memory_range *ranges, uint32_t count);
/* Takes whole pages in one piece, for good and as they are. NULL if no range has room. */
void *heap_reserve(uint32_t size);
uint32_t heap_bytes_untouched(void);

/* An object that the caller must fill in, or NULL. */
void *pool_allocate(struct pool *pool);
void pool_free(struct pool *pool, void *object);
