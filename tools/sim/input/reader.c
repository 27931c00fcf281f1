/* Finds an input's format, and hands its chunks to that parser. */
#include "input/reader.h"

#include <ctype.h>
#include <string.h>

void reader_init(struct reader *reader, FILE *file, const char *name, struct reading reading)
{
    *reader = (struct reader){.reading = reading, .line = 1};
    source_init(&reader->source, file, name);
    reader->accesses = allocate(CHUNK_SIZE, sizeof(struct access)); /* each takes a byte or more */
}

void reader_refuse(const struct reader *reader, const char *word, size_t length,
                   const char *instead)
{
    while (length > 1 && isspace((unsigned char)word[length - 1]))
        length--;
    refuse("%s, line %" PRIu64 ": cannot read '%s': %s", reader->source.name, reader->line,
           text_shown(word, length), instead);
}

/* Settles the format, unless the chunk holds only blank lines and comments. */
static bool detect(struct reader *reader)
{
    const char *line = reader->source.start;
    enum trace_format said = reader->reading.format;

    while (*line && line_is_over(line))
        line = line_next(line);
    if (!*line && !reader->source.ends_in_line)
        return false;
    if (said != TRACE_STRING && !record_detect(reader, line) && !csv_detect(reader) &&
        !trace_detect(reader))
        reader->reading.format = TRACE_STRING;
    if (said == TRACE_CSV && !reader->csv.header_line)
        reader_refuse(reader, line, line_end(line) - line,
                      "CSV needs a header with a column named page or address");
    return true;
}

static void parse_lines(struct reader *reader, void (*parse)(struct reader *, const char *line))
{
    const struct source *source = &reader->source;

    if (source->ends_in_line)
        reader_refuse(reader, source->start, source->end - source->start,
                      "a line of a trace holds one access, and this one is over 64 KiB long");
    for (const char *line = source->start; line < source->end; reader->line++) {
        const char *end = memchr(line, '\n', source->end - line);

        if (!line_is_over(line))
            parse(reader, line);
        line = end ? end + 1 : source->end;
    }
}

bool reader_fill(struct reader *reader)
{
    while (reader->taken == reader->count) {
        if (!source_next(&reader->source))
            return false;
        reader->taken = reader->count = 0;
        reader->is_detected = reader->is_detected || detect(reader);

        if (reader->reading.format == TRACE_STRING)
            string_parse(reader);
        else if (reader->reading.format == TRACE_CSV)
            parse_lines(reader, csv_parse_line);
        else if (reader->reading.format == TRACE_RECORD)
            parse_lines(reader, record_parse_line);
        else
            parse_lines(reader, trace_parse_line);
    }
    return true;
}

const char *reader_describe(const struct reader *reader)
{
    const char *radix = reader->is_hexadecimal ? "hexadecimal " : "";
    const char *unit = reader->unit == UNIT_LETTERS ? "pages named by letters"
                       : reader->unit == UNIT_PAGES
                           ? text("%spage numbers", radix)
                           : text("%saddresses", *radix ? radix : "decimal ");

    switch (reader->reading.format) {
    case TRACE_ACCESS_FIRST:
        return reader->is_lackey ? "a valgrind lackey trace"
                                 : text("lines of accesses and %s", unit);
    case TRACE_ADDRESS_FIRST:
        return text("lines of %s and accesses", unit);
    case TRACE_PIN:
        return "a Pin pinatrace";
    case TRACE_CSV:
        return text("CSV of %s, %s", unit,
                    reader->csv.columns[COLUMN_ACCESS] < 0 &&
                            reader->csv.columns[COLUMN_IS_WRITE] < 0
                        ? "all reads, as it has no column named access"
                    : reader->csv.has_empty_access
                        ? "with their accesses, of which the empty ones are reads"
                        : "with their accesses");
    case TRACE_RECORD:
        return text("a Clockhand record, with %s", text_count(reader->sampled, "sampled line"));
    default:
        return text("a string of %s%s%s", unit,
                    reader->string.names_processes ? " of named processes" : "",
                    reader->is_per_character ? ", one page per character" : "");
    }
}
