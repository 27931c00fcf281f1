/* Reads a starting state from CSV: a header that names the columns, then a row for each frame. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/arguments.h"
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

/* What a header may call each column, with all but its letters left out. */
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

/* Cuts LINE at DELIMITER, or if that is a space at each run of blanks, and takes off quotes. */
static char **split_cells(const char *line, char delimiter, size_t *count)
{
    char **cells = arguments_split(line, delimiter == ' ' ? " \t" : text("%c", delimiter), count);
    size_t kept = 0;

    for (size_t i = 0; i < *count; i++) {
        char *cell = cells[i];
        size_t length = strlen(cell);

        if (length >= 2 && cell[0] == '"' && cell[length - 1] == '"')
            cell = text("%.*s", (int)length - 2, cell + 1);
        if (length || delimiter != ' ')
            cells[kept++] = cell;
    }
    while (kept > 0 && !*cells[kept - 1])
        kept--;
    *count = kept;
    return cells;
}

static enum state_column column_called(const char *path, const char *heading)
{
    char *letters = text("%s", "");

    for (const char *at = heading; *at; at++)
        if (isalpha((unsigned char)*at))
            text_append(&letters, "", "%c", tolower((unsigned char)*at));
    for (enum state_column column = 0; column < STATE_COLUMNS; column++)
        if (strstr(column_names[column], text(" %s ", letters)))
            return column;
    refuse("%s: a state has no column '%s'; its first line names the columns, with commas between, "
           "out of page, process, frame, loaded, last used, R, M, counter and hand",
           shown(path), shown(heading));
}

static enum state_column *read_header(const char *path, char **headings, size_t count)
{
    enum state_column *columns = allocate(count, sizeof(*columns));
    unsigned seen = 0;

    for (size_t i = 0; i < count; i++) {
        columns[i] = column_called(path, headings[i]);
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

static void add_row(struct start *start, const struct state_row *row)
{
    const char *const *cells = row->cells;
    const char *name = cells[STATE_PAGE] ? cells[STATE_PAGE] : cells[STATE_FRAME];

    if (!*name || strcmp(name, "-") == 0)
        name = ".";
    else if (cells[STATE_PROCESS])
        name = text("%s%s:%s", isdigit((unsigned char)*cells[STATE_PROCESS]) ? "p" : "",
                    cells[STATE_PROCESS], name);
    if (cells[STATE_COUNTER] && *name != '.')
        name = text("%s=%s", name, cells[STATE_COUNTER]);

    struct start_page *page = start_add_frame(start, name);

    if (!page && read_bit(row, STATE_HAND))
        refuse("%s: the hand is at an empty frame; put it at a page", row->where);
    if (!page)
        return;
    page->referenced |= read_bit(row, STATE_R);
    page->modified |= read_bit(row, STATE_M);
    page->has_hand |= read_bit(row, STATE_HAND);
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
    char delimiter = ' ';

    for (size_t i = 0; i < line_count; i++) {
        if (line_is_over(lines[i]) || (!columns && strncasecmp(lines[i], "sep=", 4) == 0))
            continue;
        if (!columns && strpbrk(lines[i], ",;\t"))
            delimiter = *strpbrk(lines[i], ",;\t");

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
