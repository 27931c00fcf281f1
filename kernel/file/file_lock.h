/*
 * Locks on files, by which programs keep out of each other's way. They bind only those who ask for
 * them. The locks of fcntl belong to a process, and those of flock to an open file. As on Linux,
 * the two kinds do not see each other.
 */
#pragma once

#include "kernel/file/file.h"

enum { MAX_FILE_LOCKS = 4096 }; /* in the whole machine */

/* These have the values of Linux's F_RDLCK, F_WRLCK and F_UNLCK. */
enum file_lock_kind { FILE_LOCK_SHARED, FILE_LOCK_EXCLUSIVE, FILE_LOCK_NONE };

struct file_lock {
    struct list in_locks;
    const struct file *file;
    const void *owner; /* This is a process, or an open file. */
    uint32_t pid;      /* This is the owner's pid, or 0 if the owner is an open file. */
    enum file_lock_kind kind;
    uint64_t start, end; /* It covers the bytes from `start` up to `end`. */
};

/* Returns another owner's lock that stands in the way of WANTED, or NULL. Does not sleep. */
const struct file_lock *file_lock_in_the_way(const struct file_lock *wanted);
/*
 * Makes WANTED what its owner has on those bytes. While a lock is in the way it sleeps, or returns
 * -EAGAIN without MAY_SLEEP. Returns 0, that error, -EINTR or -ENOLCK.
 */
int32_t file_lock_set(struct file_lock wanted, bool may_sleep);
/* Drops all the locks that OWNER has on FILE. Does not sleep. */
void file_locks_drop(const struct file *file, const void *owner);
