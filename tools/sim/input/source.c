/* A file or pipe as chunks of UTF-8 text, whatever its compression, encoding and line endings. */
#include "input/source.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

enum { LONGEST_UTF8 = 3 };

void source_init(struct source *source, FILE *file, const char *name)
{
    struct stat status;

    *source = (struct source){file, file, .name = name,
                              .start = allocate(CHUNK_SIZE + 1 + READ_AHEAD, 1)};
    source->end = source->start;
    if (fileno(file) >= 0 && fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode))
        source->size = status.st_size;
}

static size_t read_bytes(struct source *source, void *buffer, size_t size)
{
    size_t count = fread(buffer, 1, size, source->file);

    if (ferror(source->file))
        refuse("cannot read %s: %s", source->name, strerror(errno));
    source->is_drained = count < size;
    source->bytes_read += count;
    if (source->is_drained && source->unpacker)
        unpack_finish(source->unpacker);
    return count;
}

/* Each half of a surrogate pair is passed on alone: such a character is never part of a trace. */
static void add_utf16(struct source *source, const unsigned char pair[2])
{
    bool is_big = source->encoding == ENCODING_UTF16_BIG;
    unsigned code = pair[!is_big] << 8 | pair[is_big];
    char *out = source->start + source->held;

    if (code < 0x80) {
        *out++ = code;
    } else {
        if (code < 0x800) {
            *out++ = 0xc0 | code >> 6;
        } else {
            *out++ = 0xe0 | code >> 12;
            *out++ = 0x80 | (code >> 6 & 0x3f);
        }
        *out++ = 0x80 | (code & 0x3f);
    }
    source->held = out - source->start;
}

static void detect_encoding(struct source *source)
{
    unsigned char first[MAGIC_SIZE] = {0};
    size_t count = read_bytes(source, first, MAGIC_SIZE);

    if (count == MAGIC_SIZE)
        source->unpacker = unpack_start(&source->file, first, source->name);
    if (source->unpacker) {
        source->size = source->bytes_read = 0;
        count = read_bytes(source, first, MAGIC_SIZE);
    }
    if (count % 2 == 0 && count &&
        ((first[0] == 0xff && first[1] == 0xfe) || (first[0] && !first[1])))
        source->encoding = ENCODING_UTF16_LITTLE;
    else if (count % 2 == 0 && count &&
             ((first[0] == 0xfe && first[1] == 0xff) || (!first[0] && first[1])))
        source->encoding = ENCODING_UTF16_BIG;

    if (source->encoding == ENCODING_UTF8)
        memcpy(source->start, first, source->held = count);
    for (size_t at = 0; source->encoding != ENCODING_UTF8 && at < count; at += 2)
        add_utf16(source, &first[at]);
}

static void fill(struct source *source)
{
    unsigned char pairs[4096];

    if (source->encoding == ENCODING_UTF8 && !source->is_drained)
        source->held += read_bytes(source, source->start + source->held, CHUNK_SIZE - source->held);
    while (!source->is_drained && CHUNK_SIZE - source->held >= LONGEST_UTF8) {
        size_t wanted = (CHUNK_SIZE - source->held) / LONGEST_UTF8 * 2;
        size_t count = read_bytes(source, pairs, MIN(wanted, sizeof(pairs)));

        if (count % 2)
            refuse("%s is not text, or is UTF-16 that was cut short; save it again as UTF-8",
                   source->name);
        for (size_t at = 0; at < count; at += 2)
            add_utf16(source, &pairs[at]);
    }
}

static void check_is_text(const struct source *source, bool is_first)
{
    bool is_binary = memchr(source->start, '\0', source->held);

    for (size_t i = 0; is_first && i < source->held; i++)
        is_binary |= (unsigned char)source->start[i] < '\a';
    if (is_binary)
        refuse("%s is a binary file, and a trace is text; take it out of an archive "
               "such as zip or tar first, and save a spreadsheet as CSV",
               source->name);
}

/* A CR before LF becomes a space, and one alone an LF. The last byte held may have to wait. */
static void mend_line_endings(struct source *source)
{
    char *end = source->start + source->held - !source->is_drained;

    source->start[source->held] = '\0';
    for (char *at = source->start; (at = memchr(at, '\r', end - at)); at++)
        *at = at[1] == '\n' ? ' ' : '\n';
}

/* Where the chunk must end: after a line if it can, else between two words. */
static char *find_cut(const struct source *source)
{
    char *end = source->start + source->held;

    if (source->is_drained)
        return end;
    for (char *at = end; at > source->start; at--)
        if (at[-1] == '\n')
            return at;
    for (char *at = end; at > source->start; at--)
        if (strchr(" \t,;", at[-1]))
            return at;
    for (char *at = end - 1; at > source->start; at--)
        if (isalnum((unsigned char)*at) && !isalnum((unsigned char)at[-1]) && at[-1] != '(')
            return at;
    refuse("%s has a word of over %d bytes; put spaces or commas between the references",
           source->name, CHUNK_SIZE);
}

bool source_next(struct source *source)
{
    bool is_first = source->bytes_read == 0;

    if (source->is_last)
        return false;
    *source->end = source->under_nul;
    source->held -= source->end - source->start;
    memmove(source->start, source->end, source->held);
    if (is_first)
        detect_encoding(source);
    fill(source);
    if (is_first && strncmp(source->start, "\xef\xbb\xbf", 3) == 0)
        memmove(source->start, source->start + 3, source->held -= 3);
    check_is_text(source, is_first);
    mend_line_endings(source);

    source->end = find_cut(source);
    source->is_last = source->is_drained;
    source->ends_in_line = !source->is_last && source->end[-1] != '\n';
    source->under_nul = *source->end;
    *source->end = '\0';
    return true;
}
