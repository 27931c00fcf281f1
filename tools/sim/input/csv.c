/* CSV from a spreadsheet, whose columns are found by name. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "input/reader.h"

enum { MOST_LINES_ABOVE_DATA = 12, NO_DELIMITER = '\v' };

/* A cell, without its quotes and blanks. */
struct field {
    const char *start, *end;
};

/* Names as they are with only their letters kept, in lower case. */
static const char page_names[] = " page pages pagenumber pageno pagenum pageid vpn virtualpage "
                                 "reference references ref pagereference referencestring ";
static const char address_names[] = " address addresses addr virtualaddress vaddr va "
                                    "logicaladdress memoryaddress addresshex hexaddress ";
static const char *const other_names[COLUMN_KINDS] = {
    [COLUMN_ACCESS] = " access accesstype rw readwrite op operation type mode kind action ",
    [COLUMN_IS_WRITE] = " write iswrite dirty modified ",
    [COLUMN_PID] = " pid process processid ",
    [COLUMN_SIZE] = " size bytes ",
};

/* Reads the field at *AT, and moves to the next, or to NULL at the end of the line. */
static struct field next_field(const char **at, char delimiter)
{
    struct field field = {*at, *at};
    bool in_quotes = false;

    for (; *field.end && *field.end != '\n'; field.end++) {
        in_quotes ^= *field.end == '"';
        if (!in_quotes &&
            (*field.end == delimiter ||
             (starts_comment(field.end) && field.end > field.start && field.end[-1] == ' ')))
            break;
    }
    *at = *field.end == delimiter ? field.end + 1 : NULL;
    while (field.start < field.end && strchr(" \t\"'\xc2\xa0", *field.start))
        field.start++;
    while (field.start < field.end && strchr(" \t\"\xc2\xa0", field.end[-1]))
        field.end--;
    return field;
}

static struct field field_of(const struct reader *reader, const char *line, enum column column)
{
    int left = reader->csv.columns[column];

    for (; line && left > 0; left--)
        next_field(&line, reader->csv.delimiter);
    return line && left == 0 ? next_field(&line, reader->csv.delimiter) : (struct field){"", NULL};
}

static size_t field_length(struct field field)
{
    return field.end ? field.end - field.start : 0;
}

static bool is_among(struct field field, const char *names)
{
    char name[32] = " ";
    size_t length = 1;

    for (size_t i = 0; i < field_length(field) && length + 2 < sizeof(name); i++)
        if (isalnum((unsigned char)field.start[i]))
            name[length++] = tolower((unsigned char)field.start[i]);
    name[length] = ' ';
    return strstr(names, name);
}

/* Takes LINE as the header, if it names a column of pages or addresses. Counts its known names. */
static int read_header(struct reader *reader, const char *line, char delimiter)
{
    int *columns = reader->csv.columns, known = 0;

    memset(reader->csv.columns, -1, sizeof(reader->csv.columns));
    reader->csv.delimiter = delimiter;
    reader->unit = UNIT_UNKNOWN;
    for (int column = 0; line; column++) {
        struct field field = next_field(&line, delimiter);
        bool is_page = is_among(field, page_names);

        if (field_length(field) && (isdigit((unsigned char)*field.start) || field.end[-1] == ':'))
            return 0; /* a label before a string */
        /* "Reference" may as well number the rows, so a later, plainer name wins. */
        if ((is_page && (!reader->unit || tolower((unsigned char)*field.start) == 'p')) ||
            (is_among(field, address_names) && (!reader->unit || reader->reading.has_page_size))) {
            columns[COLUMN_PLACE] = column;
            reader->unit = is_page ? UNIT_PAGES : UNIT_ADDRESSES;
            known++;
        }
        for (enum column kind = COLUMN_ACCESS; kind < COLUMN_KINDS; kind++) {
            if (columns[kind] < 0 && is_among(field, other_names[kind])) {
                columns[kind] = column;
                known++;
            }
        }
    }
    return reader->unit ? known : 0;
}

/* Whether a column that starts after HEADER is hexadecimal, or holds letters. */
static void sample_places(struct reader *reader, const char *header)
{
    bool has_bare_hex = false, has_prefix = false, is_first = true;

    for (const char *line = line_next(header); *line; line = line_next(line)) {
        struct field field = field_of(reader, line, COLUMN_PLACE);
        size_t length = field_length(field), decimal = strspn(field.start, DIGITS);

        if (line_is_over(line) || length == 0)
            continue;
        if (is_first && reader->unit == UNIT_PAGES && length == 1 &&
            isalpha((unsigned char)*field.start))
            reader->unit = UNIT_LETTERS;
        is_first = false;
        has_prefix |= strncasecmp(field.start, "0x", 2) == 0;
        has_bare_hex |= reader->unit == UNIT_ADDRESSES &&
                        strspn(field.start, HEX_DIGITS) >= length &&
                        (decimal < length || (length >= 8 && *field.start == '0'));
    }
    if (!reader->reading.radix)
        reader->reading.radix = has_bare_hex ? 16 : 10;
    reader->is_hexadecimal = has_prefix || reader->reading.radix == 16;
}

bool csv_detect(struct reader *reader)
{
    const char *line = reader->source.start, *header = NULL;
    int most_known = 1, lines = 0;
    char delimiter = 0;

    for (uint64_t number = reader->line; *line && lines < MOST_LINES_ABOVE_DATA;
         number++, line = line_next(line)) {
        if (line_is_over(line))
            continue;
        if (line + strspn(line, DIGITS ",; \t") == line_end(line) && isdigit((unsigned char)*line))
            break; /* this is data, and must not be skipped as a title */
        lines++;
        for (const char *candidate = "|\t;,"; *candidate; candidate++) {
            int known = read_header(reader, line, *candidate);
            bool is_used = memchr(line, *candidate, line_end(line) - line);

            if (known >= most_known && (is_used || header != line)) {
                most_known = known;
                header = line;
                delimiter = is_used ? *candidate : NO_DELIMITER;
                reader->csv.header_line = number;
            }
        }
    }
    reader->unit = UNIT_UNKNOWN;
    if (!header)
        return false;
    read_header(reader, header, delimiter);
    sample_places(reader, header);
    reader->reading.format = TRACE_CSV;
    return true;
}

static _Noreturn void refuse_field(const struct reader *reader, struct field field,
                                   const char *instead)
{
    reader_refuse(reader, field.start, field_length(field), instead);
}

/* A spreadsheet may write a whole number as 4.0. */
static bool read_number(struct field field, unsigned radix, uint64_t *number)
{
    const char *at = field.start;

    if (!field_length(field) || !read_address(&at, radix, number))
        return false;
    if (at < field.end && field.end - at <= 3 && (*at == '.' || *at == ','))
        at += 1 + strspn(at + 1, "0");
    return at == field.end;
}

static uint64_t read_optional(const struct reader *reader, const char *line, enum column column,
                              const char *name, uint64_t most)
{
    struct field field = field_of(reader, line, column);
    uint64_t number = 0;

    if (field_length(field) && (!read_number(field, 10, &number) || number > most))
        refuse_field(reader, field,
                     text("the %s column needs a number from 0 to %" PRIu64, name, most));
    return number;
}

static uint8_t read_kind(const struct reader *reader, const char *line)
{
    struct field word = field_of(reader, line, COLUMN_ACCESS);
    struct field flag = field_of(reader, line, COLUMN_IS_WRITE);
    const char *at = word.start;
    uint8_t kind = ACCESS_READ;

    if (field_length(word) && (!read_access_word(&at, &kind) || at != word.end))
        refuse_field(reader, word, "in the access column, an access is R or W, or read or write");
    if (is_among(flag, " 1 true yes y x w "))
        return ACCESS_WRITE;
    if (field_length(flag) && !is_among(flag, " 0 false no n r "))
        refuse_field(reader, flag,
                     "in the write column, say whether it is a write with 1 or 0, or yes or no");
    return kind;
}

void csv_parse_line(struct reader *reader, const char *line)
{
    struct field place = field_of(reader, line, COLUMN_PLACE);
    struct access access = {0};

    if (reader->line <= reader->csv.header_line || line_is_over(line + strspn(line, ",;| \t\"")))
        return;
    if (reader->unit == UNIT_LETTERS) {
        if (field_length(place) != 1 || !isalpha((unsigned char)*place.start))
            refuse_field(reader, place, "the pages above are named by one letter each");
        access.address = tolower((unsigned char)*place.start) - 'a';
    } else if (!read_number(place, reader->reading.radix, &access.address)) {
        refuse_field(reader, field_length(place) ? place : (struct field){line, line_end(line)},
                     reader->unit == UNIT_PAGES
                         ? "each row needs a page: a whole number from 0, with no separators"
                         : "each row needs an address, such as 0x1a2c; --radix 16 reads them "
                           "without the 0x");
    }
    access.kind = read_kind(reader, line);
    if (reader->csv.columns[COLUMN_PID] >= 0 && !field_length(field_of(reader, line, COLUMN_PID)))
        refuse_field(reader, (struct field){line, line_end(line)},
                     "its pid column is empty; give every row a pid");
    reader->csv.has_empty_access |= reader->csv.columns[COLUMN_ACCESS] >= 0 &&
                                    !field_length(field_of(reader, line, COLUMN_ACCESS));
    access.process = read_optional(reader, line, COLUMN_PID, "pid", MAX_PID);
    access.size = read_optional(reader, line, COLUMN_SIZE, "size", MAX_ACCESS_SIZE);
    reader_add(reader, access);
}
