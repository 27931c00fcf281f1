/* Reads the R bits of each tick, and turns them into the references that would have set them. */
#include "paging/r_bits.h"

#include <string.h>

#include "common/arguments.h"
#include "paging/run.h"

#define VECTOR_SEPARATORS " ,;|\t\n"

static char *text_of(char **operands, size_t count)
{
    char *joined = NULL;

    if (count == 0)
        refuse("--r-bits needs the bits of each tick, a file or -, as in '0110 1010 0011'");
    if (count == 1 && strcmp(*operands, "-") == 0)
        return start_read_text(stdin, "standard input");
    if (count == 1 && (*operands)[strspn(*operands, DIGITS VECTOR_SEPARATORS)])
        return start_read_text(file_open(*operands, "r"), shown(*operands));
    for (size_t i = 0; i < count; i++)
        text_append(&joined, " ", "%s", operands[i]);
    return joined;
}

struct r_bits r_bits_read(char **operands, size_t count)
{
    char *all = text_of(operands, count);
    struct r_bits bits = {0};
    size_t words, ones = 0;

    for (char *at = all; (at = strchr(at, '#'));)
        memset(at, ' ', strcspn(at, "\n"));
    bits.vectors = arguments_split(all, VECTOR_SEPARATORS, &words);
    for (size_t i = 0; i < words; i++) {
        char *vector = bits.vectors[i];

        if (!*vector)
            continue;
        if (bits.count == 0)
            bits.width = strlen(vector);
        if (vector[strspn(vector, "01")] || strlen(vector) != bits.width || bits.width < 2)
            refuse("--r-bits: cannot read '%s'; each tick is one word with a 0 or a 1 for every "
                   "page, as in '0110 1010 0011'",
                   shown(vector));
        for (const char *at = vector; *at; at++)
            ones += *at == '1';
        bits.vectors[bits.count++] = vector;
    }
    if (bits.count == 0)
        refuse("--r-bits: there are no bits; give some, as in '0110 1010 0011'");
    if (ones > SHORT_LENGTH || bits.count > SHORT_LENGTH || bits.width > MOST_ROWS)
        refuse("--r-bits takes at most %d pages, %d ticks and %d ones; write more as a string of "
               "references, with | for each tick",
               MOST_ROWS, SHORT_LENGTH, SHORT_LENGTH);
    return bits;
}

struct start *r_bits_start(const struct r_bits *bits)
{
    char *state = NULL;

    for (size_t page = 0; page < bits->width; page++)
        text_append(&state, " ", "%zu", page);
    return start_read(state);
}

void r_bits_fill(const struct r_bits *bits, const struct start *start, struct stream *stream)
{
    const struct start_page *in_frame[MOST_ROWS];

    if (start->count != bits->width || start->frames != bits->width)
        refuse("--r-bits has %zu bits for each tick, so --start needs as many pages, and no empty "
               "frame",
               bits->width);
    for (uint32_t i = 0; i < start->count; i++)
        in_frame[start->pages[i].frame] = &start->pages[i];
    for (size_t i = 0; i < bits->count; i++) {
        for (size_t frame = 0; frame < bits->width; frame++)
            if (bits->vectors[i][frame] == '1')
                stream_add_reference(
                    stream, (struct reference){in_frame[frame]->id, in_frame[frame]->process});
        stream_add_reference(stream, (struct reference){.page = NO_PAGE});
    }
}
