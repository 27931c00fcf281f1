/*
 * Virtio consoles, which are streams of bytes to and from the host. QEMU takes all that is sent
 * within one instruction, so sending costs the same however much there is, and however slowly the
 * host reads it. Nothing here sleeps.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { VIRTIO_CONSOLES = 2 };

/* Starts the consoles, and numbers them in the PCI bus's order. Returns false if one is missing. */
bool virtio_init(void);

/* Sends the SIZE bytes at DATA, which must lie in the direct map and so not on a kernel stack. */
void virtio_send(uint32_t console, const void *data, uint32_t size);
/* Keeps the CPU until SIZE bytes have come, and puts them at DATA, which is in the direct map. */
void virtio_receive(uint32_t console, void *data, uint32_t size);
