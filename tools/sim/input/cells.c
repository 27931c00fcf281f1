/* Cutting a row of a table into its cells. */
#include "input/cells.h"

#include <ctype.h>
#include <string.h>

#include "common/quantity.h"

#define OPENERS "([{<"
#define CLOSERS ")]}>"

static bool is_one_of(char character, const char *set)
{
    return character && strchr(set, character);
}

static struct cell trimmed(const char *start, const char *end)
{
    while (start < end && is_one_of(*start, " \t\"'\xc2\xa0"))
        start++;
    while (start < end && is_one_of(end[-1], " \t\"\xc2\xa0"))
        end--;
    return (struct cell){start, end - start};
}

static struct cell next_loose(const char **at, const char *row_ends)
{
    const char *start = skip_blanks(*at), *end = start;

    for (bool in_quotes = false; *end && *end != '\n'; end++) {
        in_quotes ^= *end == '"';
        if (!in_quotes && !isalnum((unsigned char)*end) &&
            (skip_blanks(end) != end || is_one_of(*end, ",;:|") || is_one_of(*end, row_ends)))
            break;
    }
    *at = skip_blanks(end);
    *at += is_one_of(**at, ",;:|");
    if (line_is_over(*at) || is_one_of(**at, row_ends))
        *at = NULL;
    return trimmed(start, end);
}

struct cell cell_next(const char **at, char delimiter)
{
    const char *start = *at, *end = start;

    if (delimiter == DELIMITER_LOOSE || delimiter == DELIMITER_BRACKETS)
        return next_loose(at, delimiter == DELIMITER_BRACKETS ? CLOSERS : "");
    for (bool in_quotes = false; *end && *end != '\n'; end++) {
        in_quotes ^= *end == '"';
        if (!in_quotes &&
            (*end == delimiter || (starts_comment(end) && end > start && end[-1] == ' ')))
            break;
    }
    *at = *end == delimiter ? end + 1 : NULL;
    return trimmed(start, end);
}

size_t cells_count(const char *row, char delimiter)
{
    size_t count = 0;

    for (size_t seen = 1; row; seen++)
        if (cell_next(&row, delimiter).length)
            count = seen;
    return count;
}

const char *cells_next_bracket(const char *at)
{
    at += strcspn(at, OPENERS "#\n");
    return is_one_of(*at, OPENERS) ? at + strspn(at, OPENERS " ") : NULL;
}

/* Whether CELL is really several numbers or accesses, as is the first of "L 1ffe0010a0,8". */
static bool holds_several(struct cell cell)
{
    const char *end = cell.start + cell.length;
    size_t words = 0;
    uint64_t number;
    uint8_t kind;

    for (const char *at = cell.start; at < end; words++) {
        struct cell word = {at, 0};

        while (at < end && skip_blanks(at) == at)
            at++, word.length++;
        if (!cell_number(word, 16, &number) && !cell_access(word, &kind))
            return false;
        at = skip_blanks(at);
    }
    return words > 1;
}

char cells_delimiter(const char *line)
{
    const char *bracket = cells_next_bracket(line);

    /* Only a label may stand before the first bracket. */
    if (bracket && line + strcspn(line, DIGITS ",;\n") >= bracket &&
        cells_count(bracket, DELIMITER_BRACKETS) > 1)
        return DELIMITER_BRACKETS;
    for (const char *delimiter = "\t;,"; *delimiter; delimiter++) {
        const char *row = line;
        bool is_mixed = false;

        while (row)
            is_mixed |= holds_several(cell_next(&row, *delimiter));
        if (!is_mixed && cells_count(skip_blanks(line), *delimiter) > 1)
            return *delimiter;
    }
    return DELIMITER_LOOSE;
}

bool cell_is_among(struct cell cell, const char *names)
{
    char name[32] = " ";
    size_t length = 1;

    for (size_t i = 0; i < cell.length && length + 2 < sizeof(name); i++)
        if (isalnum((unsigned char)cell.start[i]))
            name[length++] = tolower((unsigned char)cell.start[i]);
    name[length] = ' ';
    return strstr(names, name);
}

bool cell_number(struct cell cell, unsigned radix, uint64_t *number)
{
    const char *at = cell.start, *end = at + cell.length;

    if (!cell.length || !quantity_scan(&at, radix, number))
        return false;
    if (at < end && end - at <= 3 && (*at == '.' || *at == ','))
        at += 1 + strspn(at + 1, "0");
    return at == end;
}

bool cell_access(struct cell cell, uint8_t *kind)
{
    const char *at = cell.start;

    return cell.length && read_access_word(&at, kind) && at == cell.start + cell.length;
}
