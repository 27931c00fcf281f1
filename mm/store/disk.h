/*
 * The ramdisk, which behaves as a disk: it serves requests one by one, in order, and each takes
 * time. A request may name any slots. Its first page takes the whole time, each further one a
 * tenth.
 */
#pragma once

#include "mm/base/settings.h"
#include "mm/store/frame.h"

void disk_init(void);

/* Queues a transfer, as a request of its own unless a batch is open. Does not sleep. */
void disk_submit(struct frame *frame, enum transfer transfer);

/* The transfers between these two calls make one request. Nothing between them may sleep. */
void disk_open_batch(void);
void disk_close_batch(void);

/* Sleeps until the disk has done with FRAME, or with one of a few others. */
void disk_sleep_on(const struct frame *frame);

/* When the next transfer will be done, or END_OF_TIME. */
cycles_t disk_next_interrupt(void);
/* Completes the transfers that are due. The timer's interrupt stands in for the disk's. */
void disk_interrupt(cycles_t now);

/* How long one request of that many pages takes. */
cycles_t disk_request_time(uint32_t pages);

/* A cluster is an aligned run of pages, which are read or written in one request if they can be. */
static inline linear_t cluster_start(linear_t address)
{
    return address - address % (settings.cluster * PAGE_SIZE);
}

static inline linear_t cluster_end(linear_t address)
{
    return MIN(cluster_start(address) + settings.cluster * PAGE_SIZE, KERNEL_BASE);
}
