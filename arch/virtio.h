/*
 * Virtio consoles: byte streams to the host. QEMU takes all that is sent within one instruction,
 * so sending costs the same however much there is, and however slowly the host reads it.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { VIRTIO_CONSOLES = 2 };

/* Starts the consoles on the PCI bus, numbered in its order. False unless all are there. */
bool virtio_init(void);

/* DATA must lie in the kernel's map of physical memory: not on a kernel stack. */
void virtio_send(uint32_t console, const void *data, uint32_t size);
/* Likewise. Spins until SIZE bytes have come. */
void virtio_receive(uint32_t console, void *data, uint32_t size);
