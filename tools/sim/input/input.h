/* All that a command reads: one string or trace, or several that take turns as processes. */
#pragma once

#include "input/reader.h"

#define MAX_TRACES 64
#define BATCH_SIZE 4096
#define ANY_PID    UINT64_MAX

struct input {
    struct reading reading;
    uint64_t quantum;  /* accesses in a trace's turn */
    uint64_t pid;      /* the one to keep, or ANY_PID */
    bool shares_pages; /* the processes are threads */

    struct reader *readers;
    size_t reader_count, current;
    uint64_t turn_used;
    bool had_reference[MAX_TRACES];

    const struct access *batch; /* in `gathered`, or in the reader where it can be used as it is */
    size_t count;
    struct access gathered[BATCH_SIZE];
};

/* The address space that ACCESS lies in: twice its process, and one more for I-space. */
static inline uint32_t input_owner(const struct input *input, const struct access *access)
{
    return (input->shares_pages ? 0 : access->process * 2) + access->in_text;
}

static inline uint32_t owner_process(uint32_t owner)
{
    return owner / 2;
}

static inline bool owner_is_text(uint32_t owner)
{
    return owner % 2;
}

/* These two are known once the first batch has been read. */
static inline bool input_has_addresses(const struct input *input)
{
    return input->readers[0].unit == UNIT_ADDRESSES;
}

static inline bool input_is_record(const struct input *input)
{
    return input->readers[0].reading.format == TRACE_RECORD;
}

/* Opens OPERANDS: files, -, examples or strings. The settings above must be filled in. */
void input_open(struct input *input, char **operands, size_t count);
/* Reads the next batch. The first is full unless it is the last. False at the end. */
bool input_next(struct input *input);
/* From 0 to 1, or negative if the input's size is not known. */
double input_share_read(const struct input *input);
/* Whether PATH is one of the files that are being read. */
bool input_reads(const struct input *input, const char *path);
/* Whether the input is of a kind that may hold several processes. */
bool input_has_processes(const struct input *input);
/* What a table calls an access's PROCESS: its name as it was typed, or else such as p2. */
const char *input_process_name(const struct input *input, uint32_t process);
