/*
 * File descriptors. A process has a table of them, and each points to an open file. After dup or
 * fork several descriptors point to one open file, and so share its position. Nothing here sleeps.
 */
#pragma once

#include "kernel/file/file.h"
#include "lib/abi/file_calls.h"

enum { MAX_DESCRIPTORS = 64 };

/* What an open file leads to. The first three values are also the standard descriptors' numbers. */
enum stream {
    STREAM_INPUT,
    STREAM_OUTPUT,
    STREAM_ERRORS,
    STREAM_FILE,
    STREAM_NULL,
    STREAM_ZEROS,
    STREAM_RANDOM,
    STREAM_FOLDER,
    STREAM_PIPE,
    STREAM_MAPS,  /* This is the text of /proc/PID/maps. */
    STREAM_STATM, /* This is the text of /proc/PID/statm. */
};

/* The result of one call of open. It is freed when its last descriptor is closed. */
struct open_file {
    enum stream stream;
    uint32_t flags;         /* These are the flags of open that F_GETFL reports. */
    struct file *file;      /* This is NULL unless the stream is STREAM_FILE. */
    struct name *name;      /* A folder, or a stream in /dev or /proc, has this name. */
    struct pipe *pipe;      /* This is NULL unless the stream is STREAM_PIPE. */
    struct proc_text *text; /* This is NULL unless the stream is STREAM_MAPS or STREAM_STATM. */
    uint32_t pid;           /* It tells of this process, if it lies in /proc/PID. */
    uint64_t position;      /* The next read or write starts at this byte. */
    uint32_t users;         /* This many descriptors point here. */
};

/* An entry in a process's table. Its index there is the number that the program uses. */
struct descriptor {
    struct open_file *open; /* This is NULL if the descriptor is closed. */
    bool close_on_exec;
};

/*
 * Makes an open file with FLAGS that leads where MODEL does, and gives it the current process's
 * lowest free descriptor. Returns the descriptor's number, or a negated error.
 */
int32_t descriptor_open(const struct open_file *model, uint32_t flags);
/*
 * Points the current process's lowest free descriptor from LEAST up at OPEN. Returns the
 * descriptor's number, or -EMFILE if none is free.
 */
int32_t descriptor_add(struct open_file *open, uint32_t least, bool close_on_exec);
/* Returns the open file of the current process's descriptor NUMBER, or NULL if there is none. */
struct open_file *descriptor_find(uint32_t number);

/* Says whether the flags of OPEN allow reading. */
bool open_for_reading(const struct open_file *open);
/* Says whether the flags of OPEN allow writing. */
bool open_for_writing(const struct open_file *open);

/* Says whether OPEN is one of the three streams that lead to the host or the terminal. */
static inline bool open_is_console(const struct open_file *open)
{
    return open->stream <= STREAM_ERRORS;
}

/* Closes DESCRIPTOR, which is the current process's. Does nothing if it is closed already. */
void descriptor_close(struct descriptor *descriptor);
/* Copies the table FROM into the empty table TO, for fork. The two share their open files. */
void descriptors_copy(struct descriptor *to, const struct descriptor *from);
/* Closes a table's descriptors. With ONLY_FOR_EXEC, it closes only those marked close_on_exec. */
void descriptors_close_all(struct descriptor *descriptors, bool only_for_exec);
