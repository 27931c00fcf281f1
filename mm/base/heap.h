/*
 * The kernel's own memory, which is never paged and does not count among the frames. It is handed
 * out in blocks, and a slab cuts blocks into smaller objects. Nothing here sleeps.
 */
#pragma once

#include "arch/boot_info.h"
#include "lib/list.h"

/* Page tables, directories and kernel stacks each take one block. */
#define BLOCK_SIZE (2 * PAGE_SIZE)

/*
 * A slab hands out objects of one size. It gives a block back once all the objects in it are free.
 */
struct slab {
    uint32_t size;
    struct list blocks_with_room;
};

#define SLAB(name, type)                                                                           \
    struct slab name = {sizeof(type), {&(name).blocks_with_room, &(name).blocks_with_room}}

/* The size of all the blocks that are in use. The free objects in the slabs' blocks count too. */
extern uint32_t heap_bytes_in_use;

/* Gives the heap COUNT ranges of free memory. It keeps RANGES, and changes them. */
void heap_init(struct memory_range *ranges, uint32_t count);
/*
 * Takes whole pages that lie side by side, and does not clear them. They can never be given back.
 * Returns NULL if no range has room.
 */
void *heap_reserve(uint32_t size);
/* Returns how much memory has never been handed out. */
uint32_t heap_bytes_untouched(void);

/* Returns a block that the caller must fill in, or NULL if the kernel is out of memory. */
void *block_allocate(void);
void block_free(void *block);

/* Returns an object that the caller must fill in, or NULL if the kernel is out of memory. */
void *slab_allocate(struct slab *slab);
void slab_free(struct slab *slab, void *object);
