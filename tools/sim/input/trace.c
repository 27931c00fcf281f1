/* Traces of one access to a line: lackey's, Pin's, Dinero's, and those of courses. */
#include <ctype.h>
#include <string.h>

#include "common/bits.h"
#include "common/quantity.h"
#include "input/columns.h"
#include "input/digits.h"

enum { SAMPLE_LINES = 200 };

/* One line, as it was read. */
struct entry {
    struct access access;
    const char *place, *place_end; /* the address, as it is written */
    const char *size;              /* NULL if there is none */
    bool is_no_access;
};

static const char *skip_separator(const char *at)
{
    at = skip_blanks(at);
    return *at == ',' || *at == ';' || *at == ':' ? skip_blanks(at + 1) : at;
}

static bool read_entry_address(const char **at, unsigned radix, struct entry *entry)
{
    entry->place = *at;
    if (!quantity_scan(at, radix, &entry->access.address) || isalnum((unsigned char)**at))
        return false;
    entry->place_end = *at;
    return true;
}

/* Reads what may end a line: the access's size in bytes. */
static bool read_size(const char *at, struct entry *entry)
{
    uint64_t size;

    at = skip_separator(at);
    if (line_is_over(at))
        return true;
    entry->size = at;
    if (!quantity_read_digits(&at, 10, &size) || size > MAX_ACCESS_SIZE)
        return false;
    entry->access.size = size;
    return line_is_over(at);
}

/* Each of the next four reads a line of one format. */

static bool read_access_first(const char *at, unsigned radix, struct entry *entry)
{
    if (!read_access_word(&at, &entry->access.kind))
        return false;
    at = skip_separator(at);
    return read_entry_address(&at, radix, entry) && read_size(at, entry);
}

static bool read_address_first(const char *at, unsigned radix, struct entry *entry)
{
    if (!read_entry_address(&at, radix, entry))
        return false;
    at = skip_separator(at);
    return line_is_over(at) || (read_access_word(&at, &entry->access.kind) && read_size(at, entry));
}

static bool read_pin(const char *at, unsigned radix, struct entry *entry)
{
    uint64_t instruction;

    return quantity_scan(&at, 16, &instruction) && *at == ':' &&
           read_access_first(skip_separator(at), radix, entry);
}

/* Labels 0, 2 and 3 read, and 1 writes. 4 and 5 are orders to a cache. A comment may follow. */
static bool read_dinero(const char *at, unsigned radix, struct entry *entry)
{
    char label = *at++;

    if (label < '0' || label > '5' || skip_blanks(at) == at)
        return false;
    entry->access.kind = label == '1' ? ACCESS_WRITE : ACCESS_READ;
    entry->is_no_access = label >= '4';
    at = skip_blanks(at);
    return read_entry_address(&at, radix, entry);
}

static const struct {
    bool (*read)(const char *at, unsigned radix, struct entry *entry);
    const char *instead;
    const char *columns; /* the list for --columns, with %s for the page or address */
} formats[] = {
    [TRACE_ACCESS_FIRST] = {read_access_first,
                            "each line of this trace is an access and an address, as in "
                            "'L 1ffe0010a0,8'",
                            "access,%s"},
    [TRACE_ADDRESS_FIRST] = {read_address_first,
                             "each line of this trace is an address and R or W, as in '00a1b2c0 R'",
                             "%s,access"},
    [TRACE_PIN] = {read_pin, "each line of a pinatrace is like '0x401a2c: W 0x7ffd0010a0'",
                   "-,access,%s"},
    [TRACE_DINERO] = {read_dinero,
                      "each line of a Dinero trace is a label from 0 to 5 and an address, as in "
                      "'2 40a0c4'",
                      "access,%s"},
};

/* The --columns that reads this trace's numbers as a PLACE, and passes over anything after them. */
static const char *option_for(const struct reader *reader, const char *place)
{
    return columns_option(text(formats[reader->reading.format].columns, place));
}

/* Likewise, with the unit and the radix that are in use. */
static const char *option_without_size(const struct reader *reader)
{
    return text("%s --radix %u",
                option_for(reader, reader->unit == UNIT_PAGES ? "page" : "address"),
                reader->reading.radix);
}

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
    bool has_bare_hex, has_short_number, could_be_addresses;
    bool has_size, sizes_differ;
    unsigned largest_size;
    struct digits digits; /* of the whole chunk */
};

static void add_to_sample(struct sample *sample, const char *line, const struct entry *entry)
{
    const char *place = entry->place;
    size_t length = entry->place_end - place, decimal = strspn(place, DIGITS);
    bool is_alone = place == line && line_is_over(skip_separator(entry->place_end));
    bool has_digit = strcspn(place, DIGITS) < length;

    sample->matches++;
    sample->telling += has_digit && !is_alone;
    sample->has_bare_hex |= has_digit && decimal < length && !quantity_marked_radix(place, 10);
    sample->has_short_number |= length <= 3;
    sample->could_be_addresses |= length > 3 || decimal < length;
    sample->sizes_differ |= sample->matches > 1 && entry->access.size != sample->largest_size;
    sample->has_size |= entry->access.size > 0;
    sample->largest_size = MAX(sample->largest_size, entry->access.size);
}

static struct sample take_sample(struct reader *reader, enum trace_format format)
{
    struct sample sample = {0};

    for (const char *line = reader->source.start; *line; line = line_next(line)) {
        const char *at = skip_blanks(line);
        bool is_early = sample.lines < SAMPLE_LINES;
        struct entry entry = {0};

        reader->is_lackey |= is_early && is_valgrind_message(at);
        if (line_is_over(at) || is_valgrind_message(at))
            continue;
        sample.lines += is_early;
        if (!formats[format].read(at, 16, &entry))
            continue;
        if (is_early)
            add_to_sample(&sample, at, &entry);
        digits_add(&sample.digits, (struct cell){entry.place, entry.place_end - entry.place});
    }
    return sample;
}

/* A column such as 00401000 is how programs print addresses, and not how people write pages. */
static bool is_padded_column(const struct reading *reading, const struct digits *digits)
{
    return !reading->radix && digits_are_plain(digits) && digits->count > 1 &&
           2 * digits->padded > digits->count && 2 * digits->small < digits->count &&
           !digits_are_decimal(digits, reading->page_size);
}

/* "4 w 9" and a column of pages with a slip such as 12ab in it are strings, not traces. */
static bool is_convincing(const struct reading *reading, const struct sample *sample)
{
    return 2 * sample->matches >= sample->lines &&
           (sample->could_be_addresses || !sample->has_size || sample->lines > 1) &&
           (sample->telling || (sample->has_bare_hex && !sample->has_short_number) ||
            (sample->matches == sample->lines && is_padded_column(reading, &sample->digits)));
}

/* Settles the radix and the unit of numbers that have no letter or mark to tell them by. */
static void weigh_plain_numbers(struct reader *reader, const struct sample *sample, bool was_told)
{
    enum { LONGEST_PAGE = 6 };
    struct reading *reading = &reader->reading;
    const struct digits *digits = &sample->digits;
    bool may_be_pages = !reading->page_size && !sample->has_size && !was_told;
    bool are_small = 2 * digits->small > digits->count;
    const char *if_pages = text("if they are pages, give %s", option_for(reader, "page"));

    if (digits_are_decimal(digits, reading->page_size)) {
        reading->radix = 10;
        if (may_be_pages && are_small)
            reader->unit = UNIT_PAGES;
        else if (may_be_pages && digits->longest <= LONGEST_PAGE)
            reader_doubt(reader, text("its numbers were read as addresses; %s", if_pages));
    } else if (may_be_pages && are_small && !digits->padded) {
        reader_doubt(reader, text("its numbers were read as hexadecimal addresses, though most "
                                  "lie in page 0; %s",
                                  if_pages));
    } else if (!digits->padded || !sample->telling) {
        reader_doubt(reader, "its numbers were read as hexadecimal addresses, though none has a "
                             "digit from a to f; if they are decimal, give --radix 10");
    }
}

static void doubt_size(struct reader *reader)
{
    reader->may_doubt_size = false;
    reader_doubt(reader, text("its third column was read as the size in bytes, but does not look "
                              "like one; to pass it over, give %s; a column of processes is "
                              "called pid there",
                              option_without_size(reader)));
}

static void start_trace(struct reader *reader, const struct sample *sample, bool was_told)
{
    struct reading *reading = &reader->reading;
    bool is_of_course = !reader->is_lackey && reading->format <= TRACE_ADDRESS_FIRST;
    bool is_open = is_of_course && !reading->radix;

    reader->unit = UNIT_ADDRESSES;
    reading->radix = reading->radix ? reading->radix : 16;
    reader->may_doubt_size = is_of_course;
    if (is_open && !sample->could_be_addresses && !sample->has_size && !was_told &&
        !reading->page_size) {
        /* As addresses, the likes of "4 R" would all lie in page 0. */
        reader->unit = UNIT_PAGES;
        reading->radix = 10;
    } else if (is_open && reading->format == TRACE_ADDRESS_FIRST && sample->has_size &&
               sample->digits.small == sample->digits.count) {
        reader->may_doubt_size = false;
        reader_doubt(reader, text("its lines were read as an address, an access and a size; if "
                                  "they start with the process, give --columns pid,access,%s",
                                  reading->page_size ? "address" : "page"));
    } else if (is_open && digits_are_plain(&sample->digits) && sample->matches) {
        weigh_plain_numbers(reader, sample, was_told);
    }
    reader->is_hexadecimal = reading->radix == 16;
    /* A program that touches only one byte or two at a time is rarer than two processes. */
    if (reader->may_doubt_size && sample->sizes_differ && sample->largest_size <= 2)
        doubt_size(reader);
}

bool trace_detect(struct reader *reader)
{
    static const enum trace_format known[] = {TRACE_ACCESS_FIRST, TRACE_ADDRESS_FIRST, TRACE_PIN,
                                              TRACE_DINERO};
    enum trace_format told = reader->reading.format;

    for (size_t i = 0; i < ARRAY_SIZE(known); i++) {
        /* Dinero's lines look like any two numbers, so grid.c tells them by their columns. */
        if (told ? told != known[i] : known[i] == TRACE_DINERO)
            continue;

        struct sample sample = take_sample(reader, known[i]);

        if (told || reader->is_lackey || is_convincing(&reader->reading, &sample)) {
            reader->reading.format = known[i];
            start_trace(reader, &sample, told);
            return true;
        }
    }
    return false;
}

/* Data is moved in aligned powers of two. Lackey's own spelling, ADDRESS,SIZE, is beyond doubt. */
static bool is_odd_size(const char *line, const struct entry *entry)
{
    uint64_t size = entry->access.size;

    return (size == 0 || !is_power_of_two(size) || entry->access.address % size) &&
           !(*entry->place_end == ',' && entry->place > line && entry->place[-1] == ' ');
}

static const char *advice_for(const struct reader *reader, const char *line)
{
    const char *instead = formats[reader->reading.format].instead;
    struct entry entry = {0};

    if (reader->is_lackey)
        return "lackey's lines are like ' L 1ffe0010a0,8'; keep the program's own output apart "
               "with `valgrind --log-fd=9 ... 9>&1 >/dev/null`";
    if (formats[reader->reading.format].read(line, 16, &entry))
        return "the lines above it were not read as hexadecimal; if all are hexadecimal addresses, "
               "give --radix 16";
    if (entry.size)
        return text("only a size of up to %d bytes may end a line; to pass over what follows the "
                    "access and the address, give %s",
                    MAX_ACCESS_SIZE, option_without_size(reader));
    if (reader->unit == UNIT_PAGES)
        instead = "each line of this trace is a page number with R or W";
    if (reader->count == 0 && reader->source.bytes_read <= CHUNK_SIZE)
        return text("%s; if this line is a title, give --skip %" PRIu64, instead, reader->line);
    return instead;
}

void trace_parse_line(struct reader *reader, const char *line)
{
    struct entry entry = {0};

    line = skip_blanks(line);
    if (formats[reader->reading.format].read(line, reader->reading.radix, &entry)) {
        if (reader->may_doubt_size && entry.size && is_odd_size(line, &entry))
            doubt_size(reader);
        if (!entry.is_no_access)
            reader_add(reader, entry.access);
    } else if (line_is_tick(line)) {
        reader_add(reader, (struct access){.kind = ACCESS_TICK});
    } else if (!is_valgrind_message(line)) {
        reader_refuse(reader, line, line_end(line) - line, advice_for(reader, line));
    }
}
