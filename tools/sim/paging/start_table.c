/* Reads a starting state from CSV: a header that names the columns, then a row for each frame. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/arguments.h"
#include "input/cells.h"
#include "paging/start.h"

enum state_column {
    STATE_PAGE,
    STATE_PROCESS,
    STATE_FRAME,
    STATE_LOADED,
    STATE_LAST_USE,
    STATE_R,
    STATE_M,
    STATE_COUNTER,
    STATE_HAND,
    STATE_COLUMNS,
};

/* What a header may call each column, with all but its letters and digits left out. */
static const char *const column_names[STATE_COLUMNS] = {
    [STATE_PAGE] = " page pagenumber pageno virtualpage virtualpagenumber vpn ",
    [STATE_PROCESS] = " process pid ",
    [STATE_FRAME] = " frame framenumber frameno pageframe pageframenumber pfn ",
    [STATE_LOADED] = " loaded load loadtime loadedat timeloaded timeofloading loadingtime arrival ",
    [STATE_LAST_USE] = (" lastused lastuse lastref lastreference lastreferenced lastaccess "
                        "lastaccessed timeoflastuse timeoflastreference timeoflastaccess "
                        "timereferenced lastreferencetime lastaccesstime "),
    [STATE_R] = " r rbit referenced referencedbit referencebit ref refbit usebit accessed ",
    [STATE_M] = " m mbit modified modifiedbit modifybit dirty dirtybit d ",
    [STATE_COUNTER] = " counter count uses ",
    [STATE_HAND] = " hand pointer ",
};

struct state_row {
    const char *cells[STATE_COLUMNS]; /* NULL where the file has no such column */
    const char *where;                /* the file and the line, for messages */
};

static char **split_words(const char *line, size_t *count)
{
    char **words = arguments_split(line, " \t", count);

    *count = 0;
    for (char **word = words; *word; word++)
        if (**word)
            words[(*count)++] = *word;
    words[*count] = NULL;
    return words;
}

/* Returns the cells of LINE. A whole number that a spreadsheet wrote as 4.0 becomes 4. */
static char **split_cells(const char *line, char delimiter, size_t *count)
{
    if (delimiter == DELIMITER_LOOSE)
        return split_words(line, count);
    *count = cells_count(line, delimiter);

    char **cells = allocate(*count + 1, sizeof(*cells));

    for (size_t i = 0; i < *count; i++) {
        struct cell cell = cell_next(&line, delimiter);
        size_t digits = strspn(cell.start, DIGITS);
        uint64_t number;

        if (digits < cell.length && strchr(".,", cell.start[digits]) &&
            cell_number(cell, 10, &number))
            cell.length = digits;
        cells[i] = text("%.*s", (int)cell.length, cell.start);
    }
    return cells;
}

/* Returns the column that HEADING names, or STATE_COLUMNS. A unit may follow in brackets. */
static enum state_column column_called(const char *heading)
{
    enum state_column column = 0;

    while (column < STATE_COLUMNS &&
           !cell_is_among((struct cell){heading, strcspn(heading, "([")}, column_names[column]))
        column++;
    return column;
}

/* Blanks part the cells only where nothing else does. */
static char delimiter_of(const char *line)
{
    const char *first = strpbrk(line, ",;\t");

    return first ? *first : DELIMITER_LOOSE;
}

/* Whether LINE names the page or the frame. Words between blanks must all name columns. */
static bool is_header(const char *line)
{
    size_t count;
    unsigned seen = 0;

    for (char **cell = split_cells(line, delimiter_of(line), &count); *cell; cell++)
        seen |= 1U << column_called(*cell);
    if (delimiter_of(line) == DELIMITER_LOOSE && seen >> STATE_COLUMNS)
        return false;
    return seen & (1U << STATE_PAGE | 1U << STATE_FRAME);
}

/* Returns the index of the header, below any titles. With none, it is that of the first text. */
static size_t find_header(char **lines, size_t count)
{
    size_t first = 0;

    while (first + 1 < count && line_is_over(lines[first]))
        first++;
    for (size_t i = first; i < count && !isdigit((unsigned char)*lines[i]); i++)
        if (!line_is_over(lines[i]) && is_header(lines[i]))
            return i;
    return first;
}

static enum state_column *read_header(const char *path, char **headings, size_t count)
{
    enum state_column *columns = allocate(count, sizeof(*columns));
    unsigned seen = 0;

    for (size_t i = 0; i < count; i++) {
        columns[i] = column_called(headings[i]);
        if (columns[i] == STATE_COLUMNS)
            refuse("%s: a state has no column '%s'; take it out, or name it as one of page, "
                   "process, frame, loaded, last used, R, M, counter and hand",
                   shown(path), shown(headings[i]));
        if (seen >> columns[i] & 1)
            refuse("%s: the column '%s' says the same as one before it; take one of them out",
                   shown(path), shown(headings[i]));
        seen |= 1U << columns[i];
    }
    if (!(seen & (1U << STATE_PAGE | 1U << STATE_FRAME)))
        refuse("%s: a state needs a column named page", shown(path));
    return columns;
}

static bool read_bit(const struct state_row *row, enum state_column column)
{
    const char *cell = row->cells[column];

    if (!cell || (!*cell && column == STATE_HAND))
        return false;

    char *word = text(" %s ", cell);

    for (char *at = word; *at; at++)
        *at = tolower((unsigned char)*at);
    if (!strchr(cell, ' ') && strstr(" 0 no n false ", word))
        return false;
    if (!strchr(cell, ' ') &&
        (strstr(" 1 yes y true ", word) || (column == STATE_HAND && strstr(" > -> x * ", word))))
        return true;
    refuse("%s: '%s' is not a bit; write 0 or 1", row->where, shown(cell));
}

static bool is_blank(const char *cell)
{
    return !cell || !*cell || strcmp(cell, "-") == 0 || strcmp(cell, ".") == 0;
}

/* An empty frame has no times and no bits. If ROW has some, its page was left out by mistake. */
static void check_is_empty_frame(const struct state_row *row)
{
    for (enum state_column column = STATE_LOADED; column < STATE_HAND; column++)
        if (!is_blank(row->cells[column]) && strcmp(row->cells[column], "0") != 0)
            refuse("%s has no page, and yet it has '%s'; name the page, or clear the row",
                   row->where, shown(row->cells[column]));
}

static void check_is_name(const struct state_row *row, const char *name)
{
    for (const char *at = name; *at; at++)
        if (!isalnum((unsigned char)*at) && *at != ':' && *at != '_')
            refuse("%s: cannot read '%s' as a page; name it as 7, P or A0", row->where,
                   shown(name));
}

static void add_row(struct start *start, const struct state_row *row)
{
    const char *const *cells = row->cells;
    const char *name = cells[STATE_PAGE] ? cells[STATE_PAGE] : cells[STATE_FRAME];

    if (is_blank(name)) {
        check_is_empty_frame(row);
        if (read_bit(row, STATE_HAND))
            refuse("%s: the hand is at an empty frame; put it at a page", row->where);
        start_add_frame(start, ".");
        return;
    }
    check_is_name(row, name);
    if (cells[STATE_PROCESS])
        name = text("%s%s:%s", isdigit((unsigned char)*cells[STATE_PROCESS]) ? "p" : "",
                    cells[STATE_PROCESS], name);
    if (cells[STATE_COUNTER])
        name = text("%s=%s", name, cells[STATE_COUNTER]);

    struct start_page *page = start_add_frame(start, name);

    page->referenced = read_bit(row, STATE_R);
    page->modified = read_bit(row, STATE_M);
    page->has_hand = read_bit(row, STATE_HAND);
    if (cells[STATE_LOADED]) {
        page->has_loaded = true;
        page->loaded = start_read_time(text("in %s, the loading", row->where), cells[STATE_LOADED]);
    }
    if (cells[STATE_LAST_USE]) {
        page->has_last_use = true;
        page->last_use =
            start_read_time(text("in %s, the last use", row->where), cells[STATE_LAST_USE]);
    }
}

/* Frames are named by numbers or by letters, and in both a shorter name comes first. */
static int by_frame_name(const void *left, const void *right)
{
    const char *one = ((const struct state_row *)left)->cells[STATE_FRAME];
    const char *other = ((const struct state_row *)right)->cells[STATE_FRAME];

    return strlen(one) != strlen(other) ? (int)strlen(one) - (int)strlen(other)
                                        : strcasecmp(one, other);
}

static void sort_rows(struct state_row *rows, size_t count)
{
    qsort(rows, count, sizeof(*rows), by_frame_name);
    for (size_t i = 1; i < count; i++)
        if (by_frame_name(&rows[i - 1], &rows[i]) == 0)
            refuse("%s: the frame '%s' has two rows; give each frame one", rows[i].where,
                   shown(rows[i].cells[STATE_FRAME]));
}

void start_read_table(struct start *start, const char *path)
{
    size_t line_count, row_count = 0, column_count = 0, count;
    char **lines =
        arguments_split(start_read_text(file_open(path, "r"), shown(path)), "\n", &line_count);
    struct state_row *rows = allocate(line_count, sizeof(*rows));
    enum state_column *columns = NULL;
    size_t header = find_header(lines, line_count);
    char delimiter = delimiter_of(lines[header]);

    for (size_t i = header; i < line_count; i++) {
        if (line_is_over(lines[i]))
            continue;

        char **cells = split_cells(lines[i], delimiter, &count);
        struct state_row *row = &rows[row_count];

        if (count > 0 && !columns) {
            columns = read_header(path, cells, column_count = count);
        } else if (count > 0) {
            row->where = text("%s, line %zu", shown(path), i + 1);
            if (count > column_count)
                refuse("%s has %zu cells, but the header names %zu", row->where, count,
                       column_count);
            for (size_t column = 0; column < column_count; column++)
                row->cells[columns[column]] = column < count ? cells[column] : "";
            row_count++;
        }
    }
    if (row_count > 0 && rows->cells[STATE_FRAME])
        sort_rows(rows, row_count);
    for (size_t i = 0; i < row_count; i++)
        add_row(start, &rows[i]);
}
