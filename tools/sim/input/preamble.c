/* The lines above the references: those that --skip passes over, and settings such as Frames: 4. */
#include <ctype.h>
#include <string.h>

#include "common/quantity.h"
#include "input/cells.h"
#include "input/reader.h"

enum { LONGEST_SETTING = 80 };

/* Fills LINE with blanks. It is then passed over, and the later lines keep their numbers. */
static void blank_out(struct reader *reader, const char *line)
{
    memset(reader->source.start + (line - reader->source.start), ' ', line_end(line) - line);
}

void preamble_skip(struct reader *reader)
{
    const char *line = reader->source.start;

    for (uint64_t number = reader->line; *line && number <= reader->reading.skip; number++) {
        blank_out(reader, line);
        line = line_next(line);
    }
}

/* A line of words and one value, as are "Page size = 4K", "3 frames" and "Policy: LRU". */
struct setting_line {
    char label[LONGEST_SETTING + 1]; /* its letters alone, in lower case */
    bool has_number;
    uint64_t number;
};

static bool read_setting_line(const char *line, struct setting_line *setting)
{
    size_t length = strcspn(line, "#\n"), letters = 0;

    while (length > 0 && strchr(" \t,;.\"", line[length - 1]))
        length--;
    if (length > LONGEST_SETTING)
        return false;

    char *copy = text("%.*s", (int)length, line), *value = copy + strcspn(copy, DIGITS);
    size_t digits = strspn(value, DIGITS);

    for (const char *at = copy; *at; at++)
        if (isalpha((unsigned char)*at))
            setting->label[letters++] = tolower((unsigned char)*at);
    if (!*value)
        return strpbrk(copy, ":=") && isalnum((unsigned char)copy[length - 1]);
    if (value == copy &&
        cell_is_among((struct cell){value + digits, length - digits}, " frame frames pageframes "))
        value[digits] = '\0';
    else if (letters == 0 || value == copy)
        return false;
    setting->has_number = quantity_read(value, &setting->number);
    return setting->has_number;
}

static bool label_has(const struct setting_line *setting, const char *part)
{
    return strstr(setting->label, part);
}

static void take_frames(struct reader *reader, const char *line, uint64_t frames)
{
    if (frames == 0 || (reader->frames && reader->frames != frames))
        refuse("%s, line %" PRIu64 ": %s; to pass over the lines up to this one, give --skip "
               "%" PRIu64,
               reader->source.name, reader_line_of(reader, line),
               frames ? "an earlier line gives another number of frames"
                      : "a memory needs at least one frame",
               reader_line_of(reader, line));
    reader->frames = frames;
}

/* Acts on LINE and returns true, if it is a setting. A string's own label is none. */
static bool take_setting(struct reader *reader, const char *line)
{
    struct setting_line setting = {0};

    if (!read_setting_line(line, &setting))
        return false;

    const char *said = text("line %" PRIu64, reader_line_of(reader, line));
    bool is_count = label_has(&setting, "numberof") || label_has(&setting, "total") ||
                    label_has(&setting, "count") || strcmp(setting.label, "n") == 0;
    bool names_string = label_has(&setting, "string") || label_has(&setting, "reference") ||
                        label_has(&setting, "sequence");

    if (setting.has_number && names_string && !is_count)
        return false;
    if (!setting.has_number) {
        if (!label_has(&setting, "algorithm") && !label_has(&setting, "policy"))
            return false;
        reader_doubt(reader, text("%s was passed over; only --policy chooses the policy", said));
    } else if (label_has(&setting, "pagesize")) {
        if (setting.number != reader->reading.page_size)
            reader_doubt(reader, text("%s was passed over; if the numbers below it are addresses, "
                                      "give --page-size %" PRIu64,
                                      said, setting.number));
    } else if ((label_has(&setting, "frame") && !label_has(&setting, "size")) ||
               label_has(&setting, "capacity")) {
        take_frames(reader, line, setting.number);
    } else if (is_count || label_has(&setting, "size") || label_has(&setting, "length")) {
        const char *if_frames =
            text("; if it is the number of frames, give --frames %" PRIu64, setting.number);

        reader_doubt(reader, text("%s was passed over, as a setting%s", said,
                                  reader->frames ? "" : if_frames));
    } else {
        return false;
    }
    return true;
}

void preamble_take_settings(struct reader *reader)
{
    for (const char *line = line_with_content(reader->source.start);
         *line && take_setting(reader, line); line = line_with_content(line))
        blank_out(reader, line);
}
