/* Finds an input's format, and hands its chunks to that parser. */
#include "input/reader.h"

#include <ctype.h>
#include <string.h>

#include "input/columns.h"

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

void reader_doubt(const struct reader *reader, const char *message)
{
    doubt("%s: %s", reader->source.name, message);
}

uint64_t reader_line_of(const struct reader *reader, const char *at)
{
    uint64_t line = reader->chunk_line;

    for (const char *before = reader->source.start; before < at; before++)
        line += *before == '\n';
    return line;
}

/* Settles the layout, unless the chunk holds nothing yet. A string is what no other layout fits. */
static bool detect(struct reader *reader)
{
    enum trace_format told = reader->reading.format;

    preamble_skip(reader);
    preamble_take_settings(reader);

    const char *line = line_with_content(reader->source.start);

    if (!*line && (!reader->source.ends_in_line || reader->line <= reader->reading.skip))
        return false;
    if (reader->reading.columns) {
        columns_start_as_told(reader);
    } else if (told == TRACE_STRING || told == TRACE_DINERO) {
        trace_detect(reader);
    } else if (!record_detect(reader, line) && !header_detect(reader) && !trace_detect(reader)) {
        if (told == TRACE_CSV)
            reader_refuse(reader, line, line_end(line) - line,
                          "CSV needs a header with a column named page or address, or else "
                          "--columns");
        if (!grid_detect(reader))
            reader->reading.format = TRACE_STRING;
    }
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

static void parse_chunk(struct reader *reader)
{
    if (reader->reading.format == TRACE_STRING)
        string_parse(reader);
    else if (reader->reading.format == TRACE_CSV)
        parse_lines(reader, columns_parse_line);
    else if (reader->reading.format == TRACE_RECORD)
        parse_lines(reader, record_parse_line);
    else
        parse_lines(reader, trace_parse_line);
}

/* Reads a chunk while the layout is still open. */
static void parse_early_chunk(struct reader *reader)
{
    bool was_told = reader->reading.format;

    reader->is_detected = detect(reader);
    if (!reader->is_detected) {
        reader->line = reader_line_of(reader, reader->source.end);
        return;
    }

    bool is_guessed_string = !was_told && reader->reading.format == TRACE_STRING;

    if (is_guessed_string)
        string_check_thousands(reader);
    parse_chunk(reader);
    if (is_guessed_string)
        string_voice_doubts(reader);
}

bool reader_fill(struct reader *reader)
{
    while (reader->taken == reader->count) {
        if (!source_next(&reader->source))
            return false;
        reader->taken = reader->count = 0;
        reader->chunk_line = reader->line;
        if (reader->is_detected)
            parse_chunk(reader);
        else
            parse_early_chunk(reader);
    }
    return true;
}

static const char *describe_table(const struct reader *reader, const char *unit)
{
    const struct columns *columns = &reader->table.columns;
    const char *list =
        reader->reading.columns ? reader->reading.columns : reader->table.guessed_list;

    if (list)
        return text("a table of %s, with the columns %s", unit, shown(list));
    return text("CSV of %s, %s", unit,
                columns->at[COLUMN_ACCESS] < 0 && columns->at[COLUMN_IS_WRITE] < 0
                    ? "all reads, as it has no column named access"
                : reader->table.has_empty_access
                    ? "with their accesses, of which the empty ones are reads"
                    : "with their accesses");
}

const char *reader_describe(const struct reader *reader)
{
    const char *radix = reader->reading.radix == 2 ? "binary "
                        : reader->is_hexadecimal   ? "hexadecimal "
                                                   : "";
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
        return describe_table(reader, unit);
    case TRACE_DINERO:
        return "a Dinero trace";
    case TRACE_RECORD:
        return text("a Clockhand record, with %s", text_count(reader->sampled, "sampled line"));
    default:
        return text("a string of %s%s%s", unit,
                    reader->string.names_processes ? " of named processes" : "",
                    reader->is_per_character ? ", one page per character" : "");
    }
}
