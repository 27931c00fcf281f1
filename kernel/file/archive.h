/*
 * The boot archive, which holds the files that a run starts with. The boot loader puts it in
 * memory, and it never changes. It consists of one or more cpio files in the "newc" format. Nothing
 * here sleeps.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A file's contents, where they lie in the archive. */
struct archive_file {
    const char *bytes; /* This address also serves to tell one file from another. */
    uint32_t size;
};

/* A file, folder or symbolic link in the archive. A symbolic link's contents are its target. */
struct archive_member {
    const char *path;
    uint32_t type;     /* This is MODE_FILE, MODE_FOLDER, MODE_LINK or a type that is of no use. */
    bool is_hard_link; /* Other members may have the very same contents. */
    struct archive_file contents;
};

struct archive_cursor {
    uint32_t offset;     /* The next member starts here. */
    uint32_t cpio_start; /* The cpio file that holds it starts here. */
};

/* Takes the SIZE bytes at BYTES as the archive. Returns what is wrong with it, or NULL. */
const char *archive_init(const char *bytes, uint32_t size);
/* Reads the member at CURSOR, which starts as zeros, and moves on. Returns false at the end. */
bool archive_next(struct archive_cursor *cursor, struct archive_member *member);
/* Returns how many pages the files of the archive fill, if each starts on a page of its own. */
uint32_t archive_count_pages(void);
