/*
 * Program images. An image is what exec puts into a new pair of spaces: the program's segments,
 * those of its loader if it is dynamically linked, and a stack.
 */
#pragma once

#include "kernel/file/file.h"
#include "kernel/process/elf.h"
#include "mm/tables/space.h"

/* An executable file, and what its headers say. */
struct executable {
    struct file *file;
    struct elf_program elf;
};

struct image {
    struct executable program;
    struct executable loader; /* Its file is NULL if the program is statically linked. */
};

/*
 * Finds the program at PATH and its loader, and checks their headers. Returns 0, or a negated error
 * after logging why they cannot run. IMAGE holds no file, so it is good for image_create_spaces
 * only until the caller sleeps. Does not sleep.
 */
int32_t image_read(const char *path, struct image *image);
/*
 * Returns a new D-space for IMAGE, with a stack of STACK_SIZE bytes, or NULL if memory or swap has
 * run out. All processes that run one static program share its I-space. Does not sleep.
 */
struct space *image_create_spaces(const struct image *image, uint32_t stack_size);
/*
 * A segment's last page from the file may also hold the start of its zeros. This clears that part,
 * which gives the current process a copy of the page. It must be in the new spaces. May sleep.
 */
void image_clear_zeros(const struct image *image);
