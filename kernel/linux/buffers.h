/*
 * The memory that a program has named in a read or a write: one piece, or for readv and writev
 * several. A transfer goes through them from start to end, as if they were one.
 */
#pragma once

#include "kernel/schedule/user_access.h"

/* A range of bytes in D-space. It has the layout of Linux's struct iovec. */
struct piece {
    user_t address;
    uint32_t size;
};

enum { FEW_PIECES = 8 };

/* The state of one transfer. It lives on the kernel stack of the process that made the call. */
struct buffers {
    /* The kernel's copy of the list is in `few`, or in a block of the heap. */
    struct piece *pieces;
    struct piece *next;  /* The transfer has reached this piece, which shrinks as it is done. */
    uint32_t done, left; /* These count the bytes that have been moved, and those still to move. */
    struct piece few[FEW_PIECES];
};

/* Makes BUFFERS the SIZE bytes at ADDRESS. They need no buffers_release. Does not sleep. */
void buffers_from_one(struct buffers *buffers, user_t address, uint32_t size);
/*
 * Makes BUFFERS the COUNT pieces that the program lists at LIST, and checks all their sizes.
 * Returns 0 or a negated error. Either way the caller must call buffers_release. May sleep.
 */
int32_t buffers_from_list(struct buffers *buffers, user_t list, uint32_t count);
/* Frees what buffers_from_list took from the heap. Does not sleep. */
void buffers_release(struct buffers *buffers);

/* Says whether all the bytes that are left lie below the end of D-space. Does not sleep. */
bool buffers_are_in_user_space(const struct buffers *buffers);

/* Returns how many of the next bytes, at most MOST, the program may write. Does not sleep. */
uint32_t buffers_writable(const struct buffers *buffers, uint32_t most);

/* Copies the next SIZE bytes to the kernel's CHUNK. Returns how many it could copy. May sleep. */
uint32_t buffers_gather(struct buffers *buffers, char *chunk, uint32_t size);
/* Copies SIZE bytes of CHUNK to the next bytes. Returns how many it could copy. May sleep. */
uint32_t buffers_scatter(struct buffers *buffers, const char *chunk, uint32_t size);

/*
 * Returns the next bytes to move: at most MOST, and all in one page, so that a copy of them
 * succeeds or fails as a whole. Some bytes must be left. Does not sleep.
 */
struct piece buffers_peek(struct buffers *buffers, uint32_t most);
/* Notes that COUNT of the bytes that buffers_peek returned have been moved. May sleep. */
void buffers_advance(struct buffers *buffers, uint32_t count);
