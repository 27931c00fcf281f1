/* Finds what a path names, step by step and through symbolic links. Nothing here sleeps. */
#pragma once

#include "kernel/file/name_table.h"

/* A path may have this many bytes, counting its NUL, and may lead through this many links. */
enum { PATH_SIZE = 1024, MOST_LINKS = 40 };

/* These flags say how a path is walked. */
enum {
    WALK_FOLLOW = 1,       /* If the last step is a symbolic link, it is followed too. */
    WALK_MAKE_FOLDERS = 2, /* The folders on the way are made, even in place of files. */
    WALK_KEEP_LINK = 4,    /* A link in the last step is not followed, even before a slash. */
};

/* Where a walk has got to. It holds no name, so it is good only until the caller sleeps. */
struct place {
    struct name *folder; /* The last step was taken from this folder. */
    struct name *name;   /* It led to this name, or this is NULL if the folder has no such name. */
    uint32_t pid;        /* The walk went through /proc/PID. This is 0 for /proc/self. */
    uint32_t descriptor; /* A name of the kind NAME_DESCRIPTOR stands for this descriptor. */
    bool must_be_folder; /* The path ended with a slash. */
    char last[LONGEST_NAME + 1]; /* This is the text of the last step. */
};

/*
 * Two folders also have names that are numbers, which are not in the table. /proc/PID is the folder
 * /proc/self for another process, and /dev/fd/N is /dev/stdin for another descriptor.
 */
struct numbered_folder {
    struct name *folder, *stand_in;
};

extern struct numbered_folder process_folders, descriptor_names;

/*
 * Walks PATH from PLACE, whose name and pid the caller has set. Returns 0 or a negated error. It is
 * no error if only the last step is missing.
 */
int32_t names_walk(struct place *place, const char *path, uint32_t flags);
/* Puts a fixed name at PLACE, instead of any that is there but a folder. Returns 0 or -ENOMEM. */
int32_t names_put_fixed(struct place *place, enum name_kind kind, struct file *file);
/* Finds the file at PATH, without adding a user to it. Returns 0 or a negated error. */
int32_t names_find_file(const char *path, struct file **file);
/* Notes that the current process now runs the file that names_find_file has just found at PATH. */
void names_note_program(const char *path);
