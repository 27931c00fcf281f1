/*
 * The table of names. A name is one step of a path: a text in a folder. One hash table holds them
 * all, so a step takes the same time however many files there are. Each folder also lists its
 * names, oldest first. Nothing here sleeps.
 */
#pragma once

#include "kernel/file/descriptor.h"

/* A name's text may have this many bytes. */
enum { LONGEST_NAME = 255 };

enum name_kind {
    NAME_FILE,
    NAME_FOLDER,
    NAME_LINK,       /* This is a symbolic link, whose file holds its target. */
    NAME_STREAM,     /* Opening it gives the stream `which`, as with /dev/zero. */
    NAME_DESCRIPTOR, /* It stands for the descriptor `which`, as /dev/stdin does. */
    NAME_PROGRAM,    /* This is /proc/PID/exe, a link to the program that a process runs. */
};

/* The table is one user of a name. Processes and open folders may keep it after it is removed. */
struct name {
    struct name *folder; /* This is NULL once the name is removed. The root is its own folder. */
    struct name *next_in_bucket;
    struct list in_folder;
    struct list contents; /* These are the names in it, if it is a folder. */
    uint32_t position;    /* This rises along a folder's list. getdents goes on from it. */
    uint32_t users;
    enum name_kind kind;
    uint32_t which;
    struct file *file;  /* This is NULL, except for a file or a link. */
    struct label label; /* This counts only if there is no file. */
    bool is_fixed;      /* It has been there since boot, and cannot be removed or renamed. */
    bool is_sealed;     /* No name can be added to this folder. */
    char *text;         /* It has `length` bytes, and no NUL. */
    uint32_t length;
};

extern struct name root_folder;

/* Returns the name in FOLDER whose text is TEXT, or NULL. */
struct name *name_find(const struct name *folder, const char *text);
/*
 * Adds TEXT to FOLDER, which must not have it yet. The name becomes a user of FILE, which may be
 * NULL. Returns NULL if the kernel is out of memory.
 */
struct name *name_add(struct name *folder, const char *text, enum name_kind kind,
                      struct file *file);
/* Takes NAME out of the table. If it is a folder, it must be empty. */
void name_remove(struct name *name);
/*
 * Makes NAME the name TEXT in FOLDER, and removes any name that was there. Returns false, and
 * changes nothing, if the kernel is out of memory.
 */
bool name_move(struct name *name, struct name *folder, const char *text);

/* Adds a user to NAME and returns it, and takes a user away. NAME may be NULL. */
struct name *name_hold(struct name *name);
void name_release(struct name *name);

/* Returns the label of what NAME leads to. */
struct label *name_label(struct name *name);
/* Writes the whole path of NAME and a NUL. Returns its length, -ENOENT or -ENAMETOOLONG. */
int32_t name_path(const struct name *name, char *path, uint32_t size);
/* Returns a name of the file whose pages are SLOTS, or NULL. It looks at every name. */
struct name *name_of_slots(const struct slot_list *slots);

/* Makes the root, and removes every name but the root. */
void name_table_init(void);
void name_table_clear(void);
