/* Static i386 ELF executables. */
#pragma once

#include "arch/paging.h"
#include "kernel/file/archive.h"

enum { MAX_SEGMENTS = 16, ELF_PROGRAM_HEADER_SIZE = 32 };

/* Widened to whole pages. */
struct elf_segment {
    user_t start, end;
    struct file contents; /* of its beginning; the rest is zeros */
    bool executable, writable;
};

struct elf_program {
    user_t entry;
    user_t headers; /* where in D-space the program finds its own headers, or 0 */
    uint32_t header_count;
    struct elf_segment segments[MAX_SEGMENTS];
    uint32_t segment_count;
};

/* Every segment must end by CEILING. Returns why FILE cannot run here, or NULL. */
const char *elf_read(struct file file, user_t ceiling, struct elf_program *program);
