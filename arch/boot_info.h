/* What the kernel learns from whoever loaded it. */
#pragma once

#include <stdnoreturn.h>

#include "arch/paging.h"
#include "arch/screen.h"

enum { MAX_MEMORY_RANGES = 64, MAX_OPTIONS_LENGTH = 1024 };

/* A range of physical memory. It includes START, but not END. */
struct memory_range {
    physical_t start, end;
};

/* boot/ fills in one of these, in a form that does not depend on the boot loader. */
struct boot_info {
    const char *problem; /* This says why the kernel cannot start, or is NULL. */
    /* Longer options are cut one character past the limit, so that the kernel can refuse them. */
    char options[MAX_OPTIONS_LENGTH + 2];
    struct memory_range archive;
    struct memory_range free[MAX_MEMORY_RANGES]; /* These whole pages hold nothing yet. */
    uint32_t free_count;
    struct frame_buffer frame_buffer;
};

/* Runs the kernel. Paging is on and interrupts are off. BOOT must last for the whole run. */
noreturn void kernel_main(struct boot_info *boot);
