/*
 * The boot archive, which is the only file system. The boot loader puts it in memory, and it never
 * changes. It consists of one or more cpio files in the "newc" format. Nothing here sleeps.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A file's contents, where they lie in the archive. */
struct archive_file {
    const char *bytes; /* This address also serves to tell one file from another. */
    uint32_t size;
};

/* Takes the SIZE bytes at BYTES as the archive. Returns what is wrong with it, or NULL. */
const char *archive_init(const char *bytes, uint32_t size);
/*
 * Looks for PATH, and fills in FILE. Returns false if there is no such file. There are no folders,
 * so x, /x and ./x are one file. If two files have the same name, the later one counts.
 */
bool archive_find(const char *path, struct archive_file *file);
/* Returns how many pages the files of the archive fill, if each starts on a page of its own. */
uint32_t archive_count_pages(void);
