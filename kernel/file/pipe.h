/*
 * Pipes. A pipe's bytes lie in the kernel's heap, so they take no frame and no slot. A process that
 * waits on a pipe is asleep, and load control counts it so.
 */
#pragma once

#include "kernel/file/file.h"
#include "mm/base/heap.h"

/* As on Linux, a pipe holds 64 KiB, and a write of up to a page is never split. */
enum { PIPE_SIZE = 64 << 10, PIPE_WHOLE_WRITE = PAGE_SIZE };

struct pipe {
    char *blocks[PIPE_SIZE / BLOCK_SIZE]; /* These form a ring. Each is made when it is needed. */
    uint32_t start, size;                 /* The unread bytes lie here in the ring. */
    uint32_t readers, writers;            /* These count the open files at its two ends. */
    struct list waiters;
    struct label label;
};

/* Returns a pipe with one reader and one writer, or NULL if the kernel is out of memory. */
struct pipe *pipe_create(void);
/* Adds to the counts of READERS and WRITERS, or takes away. Frees the pipe when both are 0. */
void pipe_count_ends(struct pipe *pipe, int readers, int writers);

/*
 * Copies up to SIZE bytes to the kernel's BUFFER, and returns how many. If there are none, it
 * sleeps, or returns -EAGAIN without MAY_SLEEP. Returns 0 if no writer is left, or -EINTR.
 */
int32_t pipe_read(struct pipe *pipe, char *buffer, uint32_t size, bool may_sleep);
/*
 * Adds all SIZE bytes of the kernel's BUFFER, at most PIPE_WHOLE_WRITE, and returns 0. Until they
 * fit, it sleeps, or returns -EAGAIN without MAY_SLEEP. The other errors are -EINTR, -ENOMEM, and
 * -EPIPE if no reader is left. The last also sends SIGPIPE.
 */
int32_t pipe_write(struct pipe *pipe, const char *buffer, uint32_t size, bool may_sleep);
