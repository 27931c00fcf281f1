/* Tables with an access in each row, whose columns a header, --columns or their contents name. */
#include "input/columns.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "common/arguments.h"
#include "input/digits.h"

static const char *const column_names[COLUMN_KINDS] = {"page", "access", "write", "pid", "size"};

struct columns columns_none(char delimiter)
{
    struct columns columns = {.delimiter = delimiter};

    memset(columns.at, -1, sizeof(columns.at));
    return columns;
}

struct columns columns_of_list(const char *list)
{
    struct columns columns = columns_none(DELIMITER_LOOSE);
    size_t count;
    char **names = arguments_split(list, ",", &count);

    for (size_t i = 0; i < count; i++) {
        bool is_address = strcasecmp(names[i], "address") == 0;
        enum column kind = COLUMN_PLACE;

        if (strcmp(names[i], "-") == 0)
            continue;
        while (!is_address && kind < COLUMN_KINDS && strcasecmp(names[i], column_names[kind]) != 0)
            kind++;
        if (kind == COLUMN_KINDS)
            refuse("--columns: there is no '%s'; choose from page, address, access, write, pid, "
                   "size, and - to pass a column over",
                   shown(names[i]));
        if (columns.at[kind] >= 0)
            refuse("--columns names two columns for the %s; write - for one of them",
                   kind == COLUMN_PLACE ? "page or address" : column_names[kind]);
        columns.at[kind] = i;
        if (kind == COLUMN_PLACE)
            columns.unit = is_address ? UNIT_ADDRESSES : UNIT_PAGES;
    }
    if (!columns.unit)
        refuse("--columns needs a column named page or address, as in --columns pid,page");
    return columns;
}

const char *columns_option(const char *list)
{
    return text("--columns%c%s", *list == '-' ? '=' : ' ', list);
}

static int last_column(const struct columns *columns)
{
    int last = 0;

    for (enum column kind = 0; kind < COLUMN_KINDS; kind++)
        last = MAX(last, columns->at[kind]);
    return last;
}

/* Finds the cell of each kind in ROW. One that the row lacks is empty. */
static void pick_cells(const struct columns *columns, const char *row,
                       struct cell cells[COLUMN_KINDS])
{
    int last = last_column(columns);

    for (enum column kind = 0; kind < COLUMN_KINDS; kind++)
        cells[kind] = (struct cell){"", 0};
    for (int column = 0; row && column <= last; column++) {
        struct cell cell = cell_next(&row, columns->delimiter);

        for (enum column kind = 0; kind < COLUMN_KINDS; kind++)
            if (columns->at[kind] == column)
                cells[kind] = cell;
    }
}

static const char *first_row_of(const struct columns *columns, const char *line)
{
    return columns->delimiter == DELIMITER_BRACKETS ? cells_next_bracket(line) : line;
}

static struct cell place_in(const struct columns *columns, const char *line)
{
    struct cell cells[COLUMN_KINDS];

    pick_cells(columns, first_row_of(columns, line), cells);
    return cells[COLUMN_PLACE];
}

static bool is_one_letter(struct cell cell)
{
    return cell.length == 1 && isalpha((unsigned char)*cell.start);
}

void columns_start(struct reader *reader, struct columns columns, const char *first_row)
{
    struct reading *reading = &reader->reading;
    struct digits digits = {0};
    bool is_first = true;

    reader->unit = columns.unit;
    for (const char *line = line_with_content(first_row); *line;
         line = line_with_content(line_next(line))) {
        struct cell place = place_in(&columns, line);

        if (is_first && columns.unit == UNIT_PAGES && is_one_letter(place) && reading->radix != 16)
            reader->unit = UNIT_LETTERS;
        is_first = is_first && place.length == 0;
        digits_add(&digits, place);
    }

    bool looks_hexadecimal =
        digits.lettered || (digits.padded && !digits_are_decimal(&digits, reading->page_size));

    if (!reading->radix)
        reading->radix = reader->unit == UNIT_ADDRESSES && looks_hexadecimal ? 16 : 10;
    if (reader->unit != UNIT_ADDRESSES) {
        columns.at[COLUMN_SIZE] = -1; /* a page is one reference, whatever its size */
        if (reading->page_size)
            reader_doubt(reader, "its column holds pages, so --page-size does not divide them; if "
                                 "they are addresses, call that column address in --columns");
    }
    reader->is_hexadecimal = digits.marked || reading->radix == 16;
    reader->table.columns = columns;
    reader->table.first_line = reader_line_of(reader, first_row);
    reading->format = TRACE_CSV;
}

/* A title or a header has nothing that could be a page or an address, nor any other number. */
static bool is_above_rows(const struct columns *columns, const char *line)
{
    struct cell place = place_in(columns, line);
    uint64_t number;

    if (is_one_letter(place) || cell_number(place, 16, &number))
        return false;
    for (const char *row = first_row_of(columns, line); row;)
        if (isdigit((unsigned char)*cell_next(&row, columns->delimiter).start))
            return false;
    return true;
}

/* A first row that is shorter than the next may be a count. A single long row may be a string. */
static void doubt_first_row(struct reader *reader, const struct columns *columns, const char *line)
{
    const char *next = line_with_content(line_next(line));
    size_t count = cells_count(line, columns->delimiter), named = last_column(columns) + 1;
    bool lacks_only_access = count > 1 && columns->at[COLUMN_ACCESS] == (int)count;

    if (columns->delimiter == DELIMITER_BRACKETS) {
        line = cells_next_bracket(line);
        if (!line || cells_next_bracket(line))
            return;
        count = cells_count(line, DELIMITER_BRACKETS);
    }
    if (!*next && count > named)
        reader_doubt(reader, text("it has one row, of %zu cells, and only %zu were read; put each "
                                  "reference on a line of its own",
                                  count, named));
    else if (count < named && !lacks_only_access && cells_count(next, columns->delimiter) >= named)
        reader_doubt(reader, text("its first row is shorter than the next; if that is no "
                                  "reference, give --skip %" PRIu64,
                                  reader_line_of(reader, line)));
}

void columns_start_as_told(struct reader *reader)
{
    struct columns columns = columns_of_list(reader->reading.columns);
    const char *line = line_with_content(reader->source.start);

    for (int lines = 0; *line; lines++, line = line_with_content(line_next(line))) {
        columns.delimiter = cells_delimiter(line);
        if (lines == MOST_LINES_ABOVE_ROWS || !is_above_rows(&columns, line))
            break;
    }
    /* A row whose last cells are empty may not show its delimiter, but the next may. */
    if (cells_count(line, columns.delimiter) == 1)
        columns.delimiter = cells_delimiter(line_with_content(line_next(line)));
    if (place_in(&columns, line).length)
        doubt_first_row(reader, &columns, line);
    columns_start(reader, columns, line);
}

/* Refuses CELL, or all of ROW if the cell is empty. */
static _Noreturn void refuse_cell(const struct reader *reader, const char *row, struct cell cell,
                                  const char *instead)
{
    if (cell.length == 0)
        cell = (struct cell){row, line_end(row) - row};
    if (reader->reading.columns && !reader->table.has_rows)
        instead = text("%s; if this line is a title, give --skip %" PRIu64, instead, reader->line);
    reader_refuse(reader, cell.start, cell.length, instead);
}

/* Refuses a CELL of KIND, which is a column that the table can do without. */
static _Noreturn void refuse_column(const struct reader *reader, const char *row, struct cell cell,
                                    enum column kind, const char *rule)
{
    struct columns rest = reader->table.columns;
    char *list = text("%s", "");

    rest.at[kind] = -1;
    for (int column = 0; column <= last_column(&rest); column++) {
        const char *name = "-";

        for (enum column other = 0; other < COLUMN_KINDS; other++)
            if (rest.at[other] == column)
                name = other == COLUMN_PLACE && rest.unit == UNIT_ADDRESSES ? "address"
                                                                            : column_names[other];
        text_append(&list, "", "%s%s", column ? "," : "", name);
    }
    refuse_cell(reader, row, cell,
                text("in the %s column, %s; to pass that column over, give %s", column_names[kind],
                     rule, columns_option(list)));
}

static uint64_t read_place(const struct reader *reader, const char *row, struct cell cell)
{
    uint64_t place;

    if (reader->unit == UNIT_LETTERS) {
        if (!is_one_letter(cell))
            refuse_cell(reader, row, cell, "the pages above are named by one letter each");
        return tolower((unsigned char)*cell.start) - 'a';
    }
    if (cell_number(cell, reader->reading.radix, &place))
        return place;
    refuse_cell(
        reader, row, cell,
        text("each row needs %s%s",
             reader->unit == UNIT_PAGES ? "a page: a whole number from 0, with no separators"
                                        : "an address, such as 0x1a2c",
             cell_number(cell, 16, &place) ? "; if all are hexadecimal, give --radix 16" : ""));
}

static uint8_t read_kind(struct reader *reader, const char *row,
                         const struct cell cells[COLUMN_KINDS])
{
    struct cell word = cells[COLUMN_ACCESS], flag = cells[COLUMN_IS_WRITE];
    uint8_t kind = ACCESS_READ;

    if (word.length == 0)
        reader->table.has_empty_access |= reader->table.columns.at[COLUMN_ACCESS] >= 0;
    else if (reader->reading.columns && cell_is_among(word, " 0 1 2 ")) /* as Dinero has them */
        kind = cell_is_among(word, " 1 ") ? ACCESS_WRITE : ACCESS_READ;
    else if (!cell_access(word, &kind))
        refuse_column(reader, row, word, COLUMN_ACCESS, "an access is R or W, or read or write");

    if (flag.length == 0 || cell_is_among(flag, " 0 false no n r "))
        return kind;
    if (!cell_is_among(flag, " 1 true yes y x w "))
        refuse_column(reader, row, flag, COLUMN_IS_WRITE,
                      "say whether it is a write with 1 or 0, or yes or no");
    return ACCESS_WRITE;
}

/* The first row settles whether processes have numbers or names. */
static uint32_t read_process(struct reader *reader, const char *row, struct cell cell)
{
    bool is_name = cell.length && process_name_length(cell.start) == cell.length;
    uint64_t pid;

    if (cell.length == 0)
        refuse_column(reader, row, cell, COLUMN_PID, "this row is empty, and needs a process");
    if (is_name && (reader->processes.names || !reader->table.has_rows))
        return process_named(&reader->processes, cell.start, cell.length);
    if (reader->processes.names || !cell_number(cell, 10, &pid) || pid > MAX_PID)
        refuse_column(reader, row, cell, COLUMN_PID,
                      text("every row needs a number from 0 to %d, or every row a name of up to %d "
                           "letters and digits",
                           MAX_PID, MAX_NAME_LENGTH));
    return pid;
}

static void read_row(struct reader *reader, const char *row)
{
    struct cell cells[COLUMN_KINDS];
    struct access access = {0};
    uint64_t size = 0;

    pick_cells(&reader->table.columns, row, cells);
    access.address = read_place(reader, row, cells[COLUMN_PLACE]);
    access.kind = read_kind(reader, row, cells);
    if (reader->table.columns.at[COLUMN_PID] >= 0)
        access.process = read_process(reader, row, cells[COLUMN_PID]);
    if (cells[COLUMN_SIZE].length &&
        (!cell_number(cells[COLUMN_SIZE], 10, &size) || size > MAX_ACCESS_SIZE))
        refuse_column(reader, row, cells[COLUMN_SIZE], COLUMN_SIZE,
                      text("a size is from 0 to %d bytes", MAX_ACCESS_SIZE));
    access.size = size;
    reader->table.has_rows = true;
    reader_add(reader, access);
}

/* Reads the rows of a line such as "(1,5) (2,5) | (1,6)". A label may stand before the first. */
static void read_bracketed_rows(struct reader *reader, const char *at)
{
    while (!line_is_over(at)) {
        const char *row = cells_next_bracket(at), *end = row ? row : line_end(at);

        for (; at < end && *at != '#'; at++) {
            if (*at == '|')
                reader_add(reader, (struct access){.kind = ACCESS_TICK});
            else if (isalnum((unsigned char)*at) && reader->table.has_rows)
                reader_refuse(reader, at, end - at, "each reference here stands in brackets");
        }
        if (!row)
            return;
        read_row(reader, row);
        at = row + strcspn(row, "([{<)]}>\n");
    }
}

void columns_parse_line(struct reader *reader, const char *line)
{
    char delimiter = reader->table.columns.delimiter;

    if (reader->line < reader->table.first_line)
        return;
    if (delimiter != '|' && line_is_tick(line))
        reader_add(reader, (struct access){.kind = ACCESS_TICK});
    else if (delimiter == DELIMITER_BRACKETS)
        read_bracketed_rows(reader, line);
    else if (!line_is_over(line + strspn(line, ",;| \t\"")))
        read_row(reader, line);
}
