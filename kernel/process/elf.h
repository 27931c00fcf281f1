/*
 * Reads i386 executables in the ELF format. In these files a segment is a part of the program that
 * is loaded as one piece; it is not one of the CPU's segments.
 */
#pragma once

#include "arch/paging.h"

enum { MAX_SEGMENTS = 16, ELF_PROGRAM_HEADER_SIZE = 32, LOADER_PATH_SIZE = 256 };

/* A position-independent program is put at this offset. */
#define ELF_ANYWHERE 0x00400000U

/* What is known of an executable file. Its headers must lie in the bytes that are given. */
struct elf_file {
    const char *bytes; /* The file begins with these bytes. */
    uint32_t size;     /* This is how many of them are given. */
    uint32_t whole_size;
};

/* A part of a program, widened to whole pages. */
struct elf_segment {
    user_t start, end;
    uint32_t first_page; /* The segment begins with this page of the file. */
    uint32_t file_size;  /* This many bytes come from the file. */
    bool has_zeros;      /* Zeros must follow those bytes, as in .bss. */
    bool executable, writable;
};

/* All that exec needs to know about an executable. */
struct elf_program {
    user_t entry;   /* The program starts at this offset in I-space. */
    user_t headers; /* The program finds its own headers here in D-space, unless this is 0. */
    uint32_t header_count;
    user_t shift; /* This was added to all its addresses. It is 0 unless the program may move. */
    user_t end;   /* Its highest segment ends here. */
    struct elf_segment segments[MAX_SEGMENTS];
    uint32_t segment_count;
    /* A dynamically linked program names the loader that starts it. Otherwise this is empty. */
    char loader[LOADER_PATH_SIZE];
};

/*
 * Checks FILE and fills in PROGRAM. A position-independent program is moved up by SHIFT. Every
 * segment must end at or below CEILING. Returns why the file cannot run here, or NULL if it can.
 * Does not sleep.
 */
const char *elf_read(struct elf_file file, user_t shift, user_t ceiling,
                     struct elf_program *program);
