/* Strings that are read without fault, and yet may have been meant otherwise. */
#include <ctype.h>
#include <string.h>

#include "common/index.h"
#include "common/quantity.h"
#include "input/cells.h"
#include "input/reader.h"

enum { MOST_LOOKED_AT = 1000, LEAST_STRING = 4 };

/* The first word of digits from AT on, outside comments, or the end of the chunk. */
static const char *next_number(const char *at)
{
    while (*at && !isdigit((unsigned char)*at))
        at = *at == '#' ? line_end(at) : at + 1;
    return at;
}

/* In "1,024 2,048" blanks part the numbers, so the commas may set off thousands. */
void string_check_thousands(struct reader *reader)
{
    const char *first = NULL;
    bool has_short_start = false, has_zero_group = false, shares_line = false;

    for (const char *at = next_number(reader->source.start); *at;) {
        size_t length = quantity_thousands_length(at), digits = strspn(at, DIGITS);
        const char *end = at + (length ? length : digits);

        if (length ? length > strlen("999,999,999,999")
                   : *end == ',' && isdigit((unsigned char)end[1]))
            return;
        for (size_t comma = digits; comma < length; comma += strlen(",000"))
            has_zero_group |= at[comma + 1] == '0' && *at != '0';
        has_short_start |= length && digits < 3;
        first = first || !length ? first : at;
        at = next_number(end);
        shares_line |= length && *at && !memchr(end, '\n', at - end);
    }
    if (has_zero_group && shares_line) {
        reader->line = reader_line_of(reader, first);
        reader_refuse(reader, first, quantity_thousands_length(first),
                      "its comma seems to set off thousands, so leave such commas out; if it "
                      "parts two references, give --input string");
    }
    if (has_short_start || has_zero_group || shares_line)
        reader_doubt(reader, text("'%s' was read as several references; if its commas set off "
                                  "thousands, leave them out",
                                  text_shown(first, quantity_thousands_length(first))));
}

static size_t numbers_on(const char *line)
{
    const char *end = line_end(line);
    size_t count = 0;

    for (const char *at = line; at < end && *at != '#'; at++)
        count += isdigit((unsigned char)*at) && (at == line || !isdigit((unsigned char)at[-1]));
    return count;
}

/* Many programs read the number of frames, or of references, from lines above the string. */
static void check_counts_above(struct reader *reader)
{
    enum { MOST_COUNTS = 3, LONGEST_COUNT = 3 };
    const char *line = line_with_content(reader->source.start);
    size_t above = 0;

    for (int lines = 0; *line && lines <= MOST_COUNTS && above <= MOST_COUNTS; lines++) {
        const char *next = line_with_content(line_next(line));
        size_t here = numbers_on(line), digits = strspn(next_number(line), DIGITS);
        bool is_run_of_digits = here == 1 && !*next && digits > LEAST_STRING;

        if (above && (here >= MAX(LEAST_STRING, 2 * above) || is_run_of_digits)) {
            reader_doubt(reader, text("what stands above line %" PRIu64 " was read as %s; if it "
                                      "counts the frames or the references, give --skip %" PRIu64,
                                      reader_line_of(reader, line), text_count(above, "reference"),
                                      reader_line_of(reader, line) - 1));
            return;
        }
        if (here && digits > LONGEST_COUNT)
            return;
        above += here;
        line = next;
    }
}

/* The label of "Frames: 4, 1 2 3" belongs to its first number alone. */
static void check_label(struct reader *reader)
{
    const char *line = line_with_content(reader->source.start);
    struct cell label = {line, strcspn(line, ":=\n")};

    if (cell_is_among(label, " frames frame numberofframes pageframes capacity "))
        reader_doubt(reader, "every number after its label was read as a reference; if the first "
                             "counts the frames, put it and the label on a line of their own");
}

/* Whether the COUNT references from the first on count up, from 0 or from 1. */
static bool counts_up(const struct reader *reader, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (i >= reader->count || reader->accesses[i].address != reader->accesses[0].address + i)
            return false;
    return reader->accesses[0].address <= 1;
}

/* In an input of two lines, the first may number the steps, or the last may count the frames. */
static void check_two_lines(struct reader *reader)
{
    const char *first = line_with_content(reader->source.start);
    const char *second = line_with_content(line_next(first));
    size_t count = numbers_on(first);

    if (!reader->source.is_last || *line_with_content(line_next(second)) || count < LEAST_STRING)
        return;
    if (numbers_on(second) == count && counts_up(reader, count))
        reader_doubt(reader, text("both of its lines were read as references; if the first "
                                  "numbers the steps, give --skip %" PRIu64,
                                  reader_line_of(reader, first)));
    else if (numbers_on(second) == 1)
        reader_doubt(reader, text("line %" PRIu64 " was read as a reference; if it counts the "
                                  "frames, take it out and give its number to --frames",
                                  reader_line_of(reader, second)));
}

/* Whether every number is of zeros and ones, and all are equally long. */
static bool looks_like_bits(const char *at)
{
    enum { LEAST_BITS = 3 };
    size_t width = strspn(next_number(at), DIGITS);

    for (at = next_number(at); *at; at = next_number(at + width))
        if (strspn(at, "01") != width || isdigit((unsigned char)at[width]))
            return false;
    return width >= LEAST_BITS;
}

/* Pages lie close together, or come again. Addresses are large, and scattered or aligned. */
static bool looks_like_addresses(const struct reader *reader)
{
    enum { LARGE = 100, VERY_LARGE = 4096, WORD = 4, FAR_APART = 16 };
    size_t count = 0, large = 0, aligned = 0;
    uint64_t mark = memory_mark(), least = UINT64_MAX, most = 0;
    struct index seen;

    index_init(&seen);
    for (size_t i = 0; i < reader->count && count < MOST_LOOKED_AT; i++) {
        uint64_t number = reader->accesses[i].address;

        if (reader->accesses[i].kind == ACCESS_TICK)
            continue;
        count++;
        least = MIN(least, number);
        most = MAX(most, number);
        large += number >= LARGE;
        aligned += number >= VERY_LARGE && number % WORD == 0;
        index_add(&seen, (struct key){number});
    }
    memory_release_since(mark);

    bool are_scattered = 4 * seen.count > 3 * count && (most - least) / FAR_APART > count;

    return count > 2 && 2 * large > count && (are_scattered || 4 * aligned > 3 * count);
}

/* Whether the first number of a column, which is all of the input, is the count of the others. */
static bool starts_with_its_length(const struct reader *reader)
{
    const char *first = line_with_content(reader->source.start);

    return reader->source.is_last && reader->count > 5 && numbers_on(first) == 1 &&
           numbers_on(line_with_content(line_next(first))) == 1 &&
           reader->accesses[0].address == reader->count - 1;
}

void string_voice_doubts(struct reader *reader)
{
    const char *start = reader->source.start;

    if (reader->string.table_doubt)
        reader_doubt(reader, reader->string.table_doubt);
    check_counts_above(reader);
    check_label(reader);
    if (reader->unit == UNIT_LETTERS || reader->is_per_character || reader->count == 0)
        return;
    check_two_lines(reader);
    if (!reader->reading.radix && !reader->is_hexadecimal && looks_like_bits(start))
        reader_doubt(reader, "its numbers were read as decimal; if they are binary, give --radix "
                             "2; if each is the R bits of all pages at one tick, give --r-bits");
    else if (reader->unit == UNIT_PAGES && looks_like_addresses(reader))
        reader_doubt(reader, "its numbers were read as pages, but look like addresses; if they "
                             "are, give the size of a page, as in --page-size 4K");
    if (starts_with_its_length(reader))
        reader_doubt(reader, text("its first number was read as a reference; if it counts the "
                                  "others, give --skip %" PRIu64,
                                  reader_line_of(reader, line_with_content(start))));
}
