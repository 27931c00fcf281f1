/* File descriptors, and the open files that they share after dup and fork. */
#pragma once

#include "kernel/file/archive.h"

enum { MAX_DESCRIPTORS = 64 };
/* More flags of open. lib/linux.h has those that Clockhand's own programs use. */
enum { O_EXCL = 0x80, O_NOCTTY = 0x100, O_TRUNC = 0x200, O_DIRECTORY = 0x10000 };

/* The first three are also their descriptors' numbers at the start. */
enum stream { STREAM_INPUT, STREAM_OUTPUT, STREAM_ERRORS, STREAM_FILE, STREAM_NULL };

struct open_file {
    enum stream stream;
    uint32_t flags;   /* those of open's flags that F_GETFL reports */
    struct file file; /* for STREAM_FILE */
    uint64_t position;
    uint32_t users;
};

struct descriptor {
    struct open_file *open; /* NULL if it is closed */
    bool close_on_exec;
};

/* These work on the current process, and return a descriptor's number or a negated error. */
int32_t descriptor_open(enum stream stream, struct file file, uint32_t flags);
/* Gives OPEN the lowest free number from LEAST up. */
int32_t descriptor_add(struct open_file *open, uint32_t least, bool close_on_exec);
/* NULL if NUMBER is not open. */
struct open_file *descriptor_find(uint32_t number);

/* These say what the flags of OPEN allow. */
bool open_for_reading(const struct open_file *open);
bool open_for_writing(const struct open_file *open);

void descriptor_close(struct descriptor *descriptor);
void descriptors_copy(struct descriptor *to, const struct descriptor *from);
void descriptors_close_all(struct descriptor *descriptors, bool only_for_exec);
