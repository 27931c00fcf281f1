/*
 * The contents of files. A file either lies in the boot archive and cannot change, or lives in swap
 * until its last user lets go of it. In both cases its pages are a slot list, which mmap and exec
 * hand to mm/. Reads and writes take no time on the disk. Only the calls that grow a file may
 * sleep.
 */
#pragma once

#include "kernel/file/archive.h"
#include "mm/store/slot_list.h"

/* stat and /proc/PID/maps say that all files are on the device with this number. */
enum { DEVICE_OF_FILES = 1 };

/* What stat tells of a file, a folder or a pipe, apart from its size. */
struct label {
    uint32_t number;     /* This tells it from all others, as an inode's number does. */
    uint32_t mode;       /* This is its type, and permissions that nothing enforces. */
    uint64_t changed_ns; /* It was last changed at this time. */
};

/* Names and open files point to a file. A region points only to its slot list. */
struct file {
    uint32_t users;
    uint32_t size;             /* This is its length in bytes. */
    const char *archive_bytes; /* Its bytes lie here in the archive, or else this is NULL. */
    struct slot_list *slots;   /* This list has a slot for each page that the size reaches into. */
    struct label label;
    uint32_t links;        /* This many names lead to it. */
    bool is_being_written; /* A call of write is under way, and other writers must wait. */
};

/* Returns a label with a new number. */
struct label label_create(uint32_t mode);
/* Notes that what has LABEL has changed just now. */
void label_touch(struct label *label);

/* Returns an empty file in swap with one user, or NULL if the kernel is out of memory. */
struct file *file_create(void);
/*
 * Returns the file for CONTENTS, or NULL if the kernel is out of memory. This may be called only
 * once for each file of the archive, and the first user must keep it until the run is over.
 */
struct file *file_in_archive(struct archive_file contents);

/* Adds a user to FILE, and takes one away. The last user frees it. FILE may be NULL. */
void file_hold(struct file *file);
void file_release(struct file *file);

/* Copies up to SIZE bytes from POSITION on to the kernel's BUFFER. Returns how many there were. */
uint32_t file_read(const struct file *file, uint64_t position, void *buffer, uint32_t size);
/*
 * Copies SIZE bytes from the kernel's BUFFER to POSITION in a file in swap, which grows if it must.
 * Returns false, and changes nothing, if swap is full.
 */
bool file_write(struct file *file, uint64_t position, const void *buffer, uint32_t size);
/* Makes a file in swap at least SIZE bytes long. Returns false if swap is full. */
bool file_grow(struct file *file, uint64_t size);
/*
 * Sets the size of a file in swap. New bytes are zeros, and pages that are cut off vanish from
 * every mapping. Returns false, and changes nothing, if swap is full.
 */
bool file_resize(struct file *file, uint64_t size);
