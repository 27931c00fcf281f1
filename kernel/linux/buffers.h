/*
 * The memory that a program has named in a read or a write: one piece, or for readv and writev
 * several. A transfer goes through them from start to end, as if they were one.
 */
#pragma once

#include "kernel/schedule/user_access.h"

/* Linux's struct iovec. */
struct piece {
    user_t address;
    uint32_t size;
};

enum { FEW_PIECES = 8 };

struct buffers {
    struct piece *pieces; /* the kernel's copy: in `few`, or else in a block of the heap */
    struct piece *next;   /* the piece that the transfer has reached, less what is done of it */
    uint32_t done, left;  /* in bytes */
    struct piece few[FEW_PIECES];
};

/* Makes BUFFERS the SIZE bytes at ADDRESS. They need no buffers_release. Does not sleep. */
void buffers_from_one(struct buffers *buffers, user_t address, uint32_t size);
/*
 * Makes BUFFERS the COUNT pieces that the program lists at LIST, and checks all their sizes.
 * Returns 0 or a negated error. Either way the caller must call buffers_release. May sleep.
 */
int32_t buffers_from_list(struct buffers *buffers, user_t list, uint32_t count);
void buffers_release(struct buffers *buffers);

/* Says whether all the bytes that are left lie below the end of D-space. Does not sleep. */
bool buffers_are_in_user_space(const struct buffers *buffers);

/*
 * Returns the next bytes to move: at most MOST, and all in one page, so that a copy of them
 * succeeds or fails as a whole. Some bytes must be left. Does not sleep.
 */
struct piece buffers_peek(struct buffers *buffers, uint32_t most);
/* Notes that the first COUNT of those bytes have been moved. May give the CPU to others. */
void buffers_advance(struct buffers *buffers, uint32_t count);
