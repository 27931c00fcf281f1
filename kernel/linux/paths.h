/*
 * The paths that programs pass to system calls. FOLDER is AT_FDCWD or a file descriptor, as in
 * openat. Each function returns a negated error if it fails. What it finds is held by nobody, and
 * is good only until the caller sleeps. So a call copies all its arguments first.
 */
#pragma once

#include "kernel/file/names.h"
#include "kernel/linux/file_calls.h"

/* Copies a path from the program, and returns its length. May sleep. */
int32_t copy_path_from_user(char path[PATH_SIZE], user_t from);
/* Walks PATH, which is in the kernel, with the FLAGS of names_walk. Does not sleep. */
int32_t path_walk(int32_t folder, const char *path, uint32_t flags, struct place *place);
/* Copies a path from the program, and then walks it. May sleep. */
int32_t path_look_up(int32_t folder, user_t path, uint32_t flags, struct place *place);

/* Fills in FOUND as a model of the open file that PLACE would give. Does not sleep. */
int32_t place_describe(const struct place *place, struct open_file *found);
/* Does so for a path in the program. FLAGS are AT_SYMLINK_NOFOLLOW and AT_EMPTY_PATH. May sleep. */
int32_t path_describe(int32_t folder, user_t path, uint32_t flags, struct open_file *found);

/* Adds a name at PLACE, which must be free. FILE may be NULL. Does not sleep. */
int32_t place_add(struct place *place, enum name_kind kind, struct file *file);
/* Returns MODE's permissions without those that the current process's umask takes away. */
uint32_t permissions_for_new(uint32_t mode);
