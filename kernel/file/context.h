/* What a process knows of files, apart from its descriptors. Nothing here sleeps. */
#pragma once

#include <stdint.h>

/* The context is a user of both its names. */
struct file_context {
    struct name *folder;    /* Paths that do not begin with / start here. */
    struct name *program;   /* The process runs this program. */
    uint32_t creation_mask; /* New files do not get these permissions. */
};

/* Sets up the context of the first process. */
void file_context_start(struct file_context *context);
/* Copies FROM into the empty context TO, for fork. */
void file_context_copy(struct file_context *to, const struct file_context *from);
/* Lets go of the names of a process that is ending. */
void file_context_release(struct file_context *context);
/* Returns the context of the process PID, or NULL if it does not run. 0 is the current process. */
struct file_context *file_context_of(uint32_t pid);
