/* What the kernel learns from whoever loaded it. */
#pragma once

#include <stdnoreturn.h>

#include "arch/paging.h"
#include "arch/screen.h"

enum { MAX_MEMORY_RANGES = 64, MAX_OPTIONS_LENGTH = 1024 };

struct memory_range {
    physical_t start, end;
};

struct boot_info {
    const char *problem;                  /* why the loader's information is of no use, or NULL */
    char options[MAX_OPTIONS_LENGTH + 2]; /* cut one past the limit, so that too long shows */
    struct memory_range archive;
    struct memory_range free[MAX_MEMORY_RANGES]; /* whole pages that hold nothing yet */
    uint32_t free_count;
    struct frame_buffer frame_buffer;
};

noreturn void kernel_main(struct boot_info *boot);
