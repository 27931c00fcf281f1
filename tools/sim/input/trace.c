/* Traces of one access to a line: valgrind's lackey, Pin's pinatrace, and those of courses. */
#include <ctype.h>
#include <string.h>

#include "common/quantity.h"
#include "input/reader.h"

enum { SAMPLE_LINES = 200 };

static const char *skip_separator(const char *at)
{
    at = skip_blanks(at);
    return *at == ',' || *at == ';' || *at == ':' ? skip_blanks(at + 1) : at;
}

/* Reads what may end a line: the access's size in bytes. */
static bool read_size(const char **at, struct access *access)
{
    const char *start = *at = skip_separator(*at);
    uint64_t size;

    if (line_is_over(start))
        return true;
    if (!quantity_read_digits(at, 10, &size) || size > MAX_ACCESS_SIZE) {
        *at = start;
        return false;
    }
    access->size = size;
    return line_is_over(*at);
}

/* Each reads a line of one format. *PLACE is where the address starts. */

static bool read_access_first(const char **at, unsigned radix, struct access *access,
                              const char **place)
{
    if (!read_access_word(at, &access->kind))
        return false;
    *place = *at = skip_separator(*at);
    return read_address(at, radix, &access->address) && read_size(at, access);
}

static bool read_address_first(const char **at, unsigned radix, struct access *access,
                               const char **place)
{
    *place = *at;
    if (!read_address(at, radix, &access->address) || isalnum((unsigned char)**at))
        return false;
    *at = skip_separator(*at);
    return line_is_over(*at) || (read_access_word(at, &access->kind) && read_size(at, access));
}

static bool read_pin(const char **at, unsigned radix, struct access *access, const char **place)
{
    uint64_t instruction;

    if (!read_address(at, 16, &instruction) || **at != ':')
        return false;
    *at = skip_separator(*at);
    return read_access_first(at, radix, access, place);
}

static const struct {
    bool (*read)(const char **at, unsigned radix, struct access *access, const char **place);
    const char *instead;
} formats[] = {
    [TRACE_ACCESS_FIRST] = {read_access_first, "each line of this trace is an access and an "
                                               "address, as in 'L 1ffe0010a0,8'"},
    [TRACE_ADDRESS_FIRST] = {read_address_first, "each line of this trace is an address and R or "
                                                 "W, as in '00a1b2c0 R'"},
    [TRACE_PIN] = {read_pin, "each line of a pinatrace is like '0x401a2c: W 0x7ffd0010a0'"},
};

/* Valgrind's own lines start with ==PID== or --PID--. */
static bool is_valgrind_message(const char *line)
{
    if ((*line != '=' && *line != '-') || line[1] != *line)
        return false;

    const char *after = line + 2 + strspn(line + 2, DIGITS);

    return after > line + 2 && after[0] == *line && after[1] == *line;
}

/* What the first lines look like if they are taken to be in one format. */
struct sample {
    unsigned lines, matches;
    unsigned telling; /* matches that could not as well be a reference string */
    bool has_bare_hex, has_short_number, has_size, could_be_addresses;
};

static struct sample take_sample(struct reader *reader, enum trace_format format)
{
    struct sample sample = {0};

    for (const char *line = reader->source.start; *line && sample.lines < SAMPLE_LINES;
         line = line_next(line)) {
        const char *at = skip_blanks(line), *place;
        struct access access = {0};

        reader->is_lackey |= is_valgrind_message(at);
        if (line_is_over(at) || is_valgrind_message(at))
            continue;
        sample.lines++;
        if (!formats[format].read(&at, 16, &access, &place))
            continue;

        size_t length = strspn(place, HEX_DIGITS "xX"), decimal = strspn(place, DIGITS);
        bool is_alone = place == skip_blanks(line) && line_is_over(skip_separator(place + length));
        bool has_digit = strcspn(place, DIGITS) < length;

        sample.matches++;
        sample.telling += has_digit && !is_alone;
        sample.has_bare_hex |= has_digit && decimal < length && (place[1] | ' ') != 'x';
        sample.has_short_number |= length <= 3;
        sample.has_size |= access.size > 0;
        sample.could_be_addresses |= length > 3 || decimal < length;
    }
    return sample;
}

/* "4 w 9" and a column of pages with a slip such as 12ab in it are strings, not traces. */
static bool is_convincing(struct sample sample)
{
    return 2 * sample.matches >= sample.lines &&
           (sample.could_be_addresses || !sample.has_size || sample.lines > 1) &&
           (sample.telling || (sample.has_bare_hex && !sample.has_short_number));
}

bool trace_detect(struct reader *reader)
{
    struct reading *reading = &reader->reading;

    for (enum trace_format format = TRACE_ACCESS_FIRST; format <= TRACE_PIN; format++) {
        struct sample sample = take_sample(reader, format);
        bool fits = reader->is_lackey || is_convincing(sample);

        if (reading->format ? reading->format != format : !fits)
            continue;
        /* As addresses, the likes of "4 R" would all lie in page 0. */
        bool are_pages = !sample.could_be_addresses && !sample.has_size && !reading->format &&
                         !reading->radix && !reading->has_page_size && !reader->is_lackey;

        reading->format = format;
        reading->radix = reading->radix ? reading->radix : are_pages ? 10 : 16;
        reader->unit = are_pages ? UNIT_PAGES : UNIT_ADDRESSES;
        reader->is_hexadecimal = reading->radix == 16;
        return true;
    }
    return false;
}

void trace_parse_line(struct reader *reader, const char *line)
{
    const char *start = skip_blanks(line), *at = start, *place;
    struct access access = {0};

    if (formats[reader->reading.format].read(&at, reader->reading.radix, &access, &place))
        reader_add(reader, access);
    else if (*start == '|' && line_is_over(start + 1))
        reader_add(reader, (struct access){.kind = ACCESS_TICK});
    else if (!is_valgrind_message(start))
        reader_refuse(
            reader, start, line_end(start) - start,
            reader->is_lackey
                ? "lackey's lines are like ' L 1ffe0010a0,8'; keep the program's own output "
                  "apart with `valgrind --log-fd=9 ... 9>&1 >/dev/null`"
            : reader->unit == UNIT_PAGES
                ? "the lines above hold decimal page numbers, each with R or W; if they "
                  "are addresses, give --page-size"
                : formats[reader->reading.format].instead);
}
