/* A file or pipe as chunks of UTF-8 text, whatever its compression, encoding and line endings. */
#pragma once

#include "input/unpack.h"

#define CHUNK_SIZE 65536
#define READ_AHEAD 64

struct source {
    FILE *given_file, *file;   /* they differ if the given one is compressed */
    struct unpacker *unpacker; /* NULL if it is not */
    const char *name;          /* for messages */
    uint64_t size;             /* 0 if it is not known */
    uint64_t bytes_read;
    enum { ENCODING_UTF8, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG } encoding;
    bool is_drained;

    /* The chunk. A NUL follows it, and then READ_AHEAD bytes that may be read. */
    char *start, *end;
    bool is_last;
    bool ends_in_line; /* the line is longer than a chunk, and was cut between two words */

    size_t held; /* bytes in the buffer, which are the chunk and the start of the next */
    char under_nul;
};

void source_init(struct source *source, FILE *file, const char *name);
/* Moves to the next chunk. False if there is none. Refuses a file that is not text. */
bool source_next(struct source *source);
