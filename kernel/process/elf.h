/*
 * Reads static i386 executables in the ELF format. In these files a segment is a part of the
 * program that is loaded as one piece; it is not one of the CPU's segments.
 */
#pragma once

#include "arch/paging.h"
#include "kernel/file/archive.h"

enum { MAX_SEGMENTS = 16, ELF_PROGRAM_HEADER_SIZE = 32 };

/* A part of a program, widened to whole pages. exec makes one region from each. */
struct elf_segment {
    user_t start, end;
    struct file contents; /* The segment begins with these bytes, and the rest of it is zeros. */
    bool executable, writable;
};

/* All that exec needs to know about an executable. Its segments point into the boot archive. */
struct elf_program {
    user_t entry;   /* The program starts at this offset in I-space. */
    user_t headers; /* The program finds its own headers here in D-space, unless this is 0. */
    uint32_t header_count;
    struct elf_segment segments[MAX_SEGMENTS];
    uint32_t segment_count;
};

/*
 * Checks FILE and fills in PROGRAM. Every segment must end at or below CEILING. Returns why the
 * file cannot run here, or NULL if it can. Does not sleep.
 */
const char *elf_read(struct file file, user_t ceiling, struct elf_program *program);
