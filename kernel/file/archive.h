/* The boot archive: cpio files in the "newc" format, end to end. It is the only file system. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct file {
    const char *bytes; /* also tells one file from another */
    uint32_t size;
};

/* Returns what is wrong with the archive, or NULL. */
const char *archive_init(const char *bytes, uint32_t size);
/* There are no folders: x, /x and ./x are one file. Of two with one name, the later counts. */
bool archive_find(const char *path, struct file *file);
