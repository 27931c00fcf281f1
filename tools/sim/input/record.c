/* The traces that `run --record` writes. docs/traces.md defines them. */
#include <string.h>
#include <strings.h>

#include "common/quantity.h"
#include "input/reader.h"

#define MAGIC "clockhand-trace"

/* Moves past WORD and the blanks after it, if it is at *AT. */
static bool skip_word(const char **at, const char *word)
{
    size_t length = strlen(word);

    if (strncasecmp(*at, word, length) != 0 ||
        (skip_blanks(*at + length) == *at + length && !line_is_over(*at + length)))
        return false;
    *at = skip_blanks(*at + length);
    return true;
}

static bool take_number(const char **at, unsigned radix, uint64_t most, uint64_t *number)
{
    const char *end = *at;

    if (!read_address(&end, radix, number) || *number > most || !skip_word(&end, ""))
        return false;
    *at = end;
    return true;
}

static void expect(const struct reader *reader, const char *at, bool was_found, const char *what)
{
    if (!was_found)
        reader_refuse(reader, at, strcspn(at, " \t\n"),
                      text("expected %s; a record's lines are like '2 D 0x10003 w fault' or "
                           "'2 tick'",
                           what));
}

bool record_detect(struct reader *reader, const char *first_line)
{
    if (!skip_word(&first_line, MAGIC))
        return false;
    reader->reading.format = TRACE_RECORD;
    reader->unit = UNIT_ADDRESSES;
    reader->is_hexadecimal = true;
    return true;
}

static void check_version(const struct reader *reader, const char *at)
{
    if (!skip_word(&at, "1") || !line_is_over(at))
        reader_refuse(reader, at, line_end(at) - at,
                      "this Clockhand reads records of version 1 only; use the Clockhand that "
                      "wrote it, or record it again");
}

void record_parse_line(struct reader *reader, const char *line)
{
    const char *at = skip_blanks(line);
    struct access access = {.kind = ACCESS_TICK};
    uint64_t pid = 0, page = 0;
    bool found;

    if (skip_word(&at, MAGIC)) {
        check_version(reader, at);
        return;
    }
    found = take_number(&at, 10, MAX_PID, &pid);
    expect(reader, at, found, "a pid");
    if (!skip_word(&at, "tick")) {
        access.in_text = skip_word(&at, "I");
        found = access.in_text || skip_word(&at, "D");
        expect(reader, at, found, "I, D or tick");

        found = take_number(&at, 16, UINT64_MAX / RECORD_PAGE_SIZE, &page);
        expect(reader, at, found, "a page number");

        access.kind = skip_word(&at, "w") ? ACCESS_WRITE : ACCESS_READ;
        found = access.kind == ACCESS_WRITE || skip_word(&at, "r");
        expect(reader, at, found, "r or w");

        found = skip_word(&at, "sampled");
        reader->sampled += found;
        found = found || skip_word(&at, "fault");
        expect(reader, at, found, "fault or sampled");
    }
    expect(reader, at, line_is_over(at), "the end of the line");
    access.process = pid;
    access.address = page * RECORD_PAGE_SIZE;
    reader_add(reader, access);
}
