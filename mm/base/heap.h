/*
 * The kernel's own memory, which is never paged and does not count among the frames. It is handed
 * out in blocks, and a pool cuts blocks into smaller objects. Nothing here sleeps.
 */
#pragma once

#include "arch/boot_info.h"
#include "lib/list.h"

/* Page tables, directories and kernel stacks each take one block. */
#define BLOCK_SIZE (2 * PAGE_SIZE)

/* Objects of one size. A pool gives a block back as soon as all the objects in it are free. */
struct pool {
    uint32_t size;
    struct list blocks_with_room;
};

#define POOL(name, type)                                                                           \
    struct pool name = {sizeof(type), {&(name).blocks_with_room, &(name).blocks_with_room}}

/* The size of all the blocks that are in use, with the free objects in those that pools hold. */
extern uint32_t heap_bytes_in_use;

/* Gives the heap COUNT ranges of free memory. It keeps RANGES, and changes them. */
void heap_init(struct memory_range *ranges, uint32_t count);
/* Takes whole pages in one piece, for good and as they are. NULL if no range has room. */
void *heap_reserve(uint32_t size);
/* Returns how much memory has never been handed out. */
uint32_t heap_bytes_untouched(void);

/* Returns a block that the caller must fill in, or NULL if the kernel is out of memory. */
void *block_allocate(void);
void block_free(void *block);

/* Returns an object that the caller must fill in, or NULL if the kernel is out of memory. */
void *pool_allocate(struct pool *pool);
void pool_free(struct pool *pool, void *object);
