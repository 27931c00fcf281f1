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

    if (!quantity_scan(&end, radix, number) || *number > most || !skip_word(&end, ""))
        return false;
    *at = end;
    return true;
}

static _Noreturn void refuse_expecting(const struct reader *reader, const char *at,
                                       const char *expected)
{
    reader_refuse(
        reader, at, strcspn(at, " \t\n"),
        text("expected %s; a record's lines are like '2 D 0x10003 w fault' or '2 tick'", expected));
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

/* Reads what follows the pid, as in "D 0x10003 w fault". */
static struct access take_reference(struct reader *reader, const char **at)
{
    struct access access = {.in_text = skip_word(at, "I")};
    uint64_t page;

    if (!access.in_text && !skip_word(at, "D"))
        refuse_expecting(reader, *at, "I, D or tick");
    if (!take_number(at, 16, UINT64_MAX / RECORD_PAGE_SIZE, &page))
        refuse_expecting(reader, *at, "a page number");
    access.address = page * RECORD_PAGE_SIZE;

    if (skip_word(at, "w"))
        access.kind = ACCESS_WRITE;
    else if (!skip_word(at, "r"))
        refuse_expecting(reader, *at, "r or w");

    if (skip_word(at, "sampled"))
        reader->sampled++;
    else if (!skip_word(at, "fault"))
        refuse_expecting(reader, *at, "fault or sampled");
    return access;
}

void record_parse_line(struct reader *reader, const char *line)
{
    const char *at = skip_blanks(line);
    struct access access = {.kind = ACCESS_TICK};
    uint64_t pid;

    if (skip_word(&at, MAGIC)) {
        check_version(reader, at);
        return;
    }
    if (!take_number(&at, 10, MAX_PID, &pid))
        refuse_expecting(reader, at, "a pid");
    if (!skip_word(&at, "tick"))
        access = take_reference(reader, &at);
    if (!line_is_over(at))
        refuse_expecting(reader, at, "the end of the line");
    access.process = pid;
    reader_add(reader, access);
}
