/* What a Multiboot loader tells the kernel. GRUB and QEMU write it, and so does our UEFI loader. */
#pragma once

#include "arch/paging.h"

enum { MULTIBOOT_BOOTED = 0x2BADB002 }; /* A loader leaves this in EAX. */

/* These flags say which members of a multiboot_info are filled in. */
enum {
    HAS_MEMORY_SIZES = 1 << 0,
    HAS_COMMAND_LINE = 1 << 2,
    HAS_MODULES = 1 << 3,
    HAS_MEMORY_MAP = 1 << 6,
    HAS_FRAME_BUFFER = 1 << 12,
};
enum { MEMORY_AVAILABLE = 1, FRAME_BUFFER_RGB = 1 };

/* A module is a file that the loader puts in memory. Only a frame buffer needs the font. */
enum { MODULE_ARCHIVE, MODULE_FONT, MODULES };

/* The loader leaves the address of this in EBX. It points to the modules and the memory map. */
struct multiboot_info {
    uint32_t flags;
    uint32_t lower_memory, upper_memory; /* These count KiB, from address 0 and from 1 MiB. */
    uint32_t boot_device;
    physical_t command_line;
    uint32_t module_count;
    physical_t modules;
    uint32_t symbols[4];
    uint32_t memory_map_size;
    physical_t memory_map;
    uint32_t unused[9];
    uint64_t frame_buffer;
    uint32_t pitch, width, height;
    uint8_t bits_per_pixel, frame_buffer_type, colours[6];
};

/* This says where one module lies. */
struct multiboot_module {
    physical_t start, end, name, unused;
};

/* This is one entry of the memory map. */
struct __attribute__((packed)) multiboot_memory {
    uint32_t size; /* This is the size of the rest of this entry. */
    uint64_t start, length;
    uint32_t type;
};
