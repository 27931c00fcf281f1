/* The heap. Whatever returns memory returns NULL when the kernel will not promise it. */
#pragma once

#include <stddef.h>

/* Writes only the 8 bytes before the block, so the block's pages get no frames until used. */
void *malloc(size_t size);
void *calloc(size_t count, size_t size);
/* On failure, MEMORY stays as it was. */
void *realloc(void *memory, size_t size);
void free(void *memory);

/* Moves the break past SIZE new bytes that begin at a multiple of ALIGNMENT, a power of two. */
void *heap_grow(size_t size, size_t alignment);
