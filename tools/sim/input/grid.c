/*
 * Rows of equal width, with no header that names them. They may be a table, or a string that was
 * broken into lines. This looks at what each column holds, and then reads, doubts or refuses.
 */
#include <ctype.h>
#include <string.h>

#include "common/quantity.h"
#include "input/columns.h"

enum {
    MOST_ROWS = 200,  /* No more rows than these are looked at. */
    MOST_ODD_TOP = 4, /* So many lines above the rows may be titles. */
    MOST_WIDTH = 16,
    NARROW = 4,  /* People break a string into lines of more cells than this. */
    SEVERAL = 8, /* In so many rows, chance seldom makes one column unlike another. */
    LONG = 50,   /* Nobody types so many rows by hand. */
    LAST_DINERO_LABEL = 5,
};

/* What all the cells of a column are. A cell may be several of these. */
enum content { HOLDS_DECIMAL = 1, HOLDS_HEXADECIMAL = 2, HOLDS_ACCESS = 4, HOLDS_NAME = 8 };

struct grid_column {
    unsigned content; /* It is 0 if every cell is empty. */
    size_t filled;
    uint64_t least, most, last;
    bool has_marks, has_long_cell, falls, repeats;
};

struct grid {
    char delimiter;
    const char *rows[MOST_ROWS];
    size_t top, count; /* the rows before TOP are not part of it */
    size_t width;
    bool may_lack_access; /* Some rows end in an access, and the others are one cell shorter. */
    struct grid_column columns[MOST_WIDTH];
};

static void find_rows(struct grid *grid, const char *line)
{
    /* The first lines may be titles, so a later one tells the delimiter. */
    for (int lines = 0; *line && lines <= MOST_ODD_TOP; lines++) {
        grid->rows[lines] = line;
        if (lines == 0 || cells_count(line, DELIMITER_LOOSE) > 1)
            grid->delimiter = cells_delimiter(line);
        line = line_with_content(line_next(line));
    }
    for (line = grid->rows[0]; line && *line; line = line_with_content(line_next(line))) {
        bool in_brackets = grid->delimiter == DELIMITER_BRACKETS;

        for (const char *row = in_brackets ? cells_next_bracket(line) : line; row;
             row = in_brackets ? cells_next_bracket(row) : NULL) {
            if (grid->count == MOST_ROWS)
                return;
            if (cells_count(row, grid->delimiter) > 0)
                grid->rows[grid->count++] = row;
        }
    }
}

static bool has_number(const char *row, char delimiter)
{
    uint64_t number;

    while (row)
        if (cell_number(cell_next(&row, delimiter), 16, &number))
            return true;
    return false;
}

static bool ends_in_access(const char *row, char delimiter)
{
    bool is_access = false;
    uint8_t kind;

    while (row) {
        struct cell cell = cell_next(&row, delimiter);

        is_access = cell.length ? cell_access(cell, &kind) : is_access;
    }
    return is_access;
}

/* Counts the cells of ROW. Where only some rows name their access, the others get one more. */
static size_t width_of(const struct grid *grid, size_t row)
{
    return cells_count(grid->rows[row], grid->delimiter) +
           (grid->may_lack_access && !ends_in_access(grid->rows[row], grid->delimiter));
}

static bool starts_empty(const struct grid *grid, size_t row)
{
    const char *at = grid->rows[row];

    return cell_next(&at, grid->delimiter).length == 0;
}

/* Whether ROW is a title or a header. A header such as ",0" gives the row numbers no name. */
static bool is_heading(const struct grid *grid, size_t row)
{
    return width_of(grid, row) != grid->width || !has_number(grid->rows[row], grid->delimiter) ||
           (row == 0 && starts_empty(grid, 0) && !starts_empty(grid, 1));
}

/* Finds the width of the middle row, and where such rows start. One in twenty may differ. */
static bool find_shape(struct grid *grid)
{
    size_t odd = 0, with_access = 0;

    if (grid->count < 2)
        return false;
    for (size_t row = 0; row < grid->count; row++)
        with_access += ends_in_access(grid->rows[row], grid->delimiter);
    grid->may_lack_access = with_access > 0 && with_access < grid->count;
    grid->width = width_of(grid, grid->count / 2);
    while (grid->top < MIN(grid->count, MOST_ODD_TOP) && is_heading(grid, grid->top))
        grid->top++;
    for (size_t row = grid->top; row < grid->count; row++)
        odd += width_of(grid, row) != grid->width;
    return grid->width > 1 && grid->width <= MOST_WIDTH && grid->count - grid->top > 1 &&
           odd <= grid->count / 20;
}

static void note_cell(struct grid_column *column, struct cell cell)
{
    bool is_first = column->filled == 0;
    uint64_t value = 0;
    uint8_t kind;
    unsigned content = cell_access(cell, &kind) ? HOLDS_ACCESS : 0;
    bool is_marked = quantity_marked_radix(cell.start, 16);

    if (cell.length == 0)
        return;
    cell.length -= cell.start[cell.length - 1] == ')'; /* A list may number its lines as "1)". */
    if (cell.length && process_name_length(cell.start) == cell.length)
        content |= HOLDS_NAME;
    if (cell_number(cell, 16, &value))
        content |= HOLDS_HEXADECIMAL;
    if (!is_marked && cell_number(cell, 10, &value))
        content |= HOLDS_DECIMAL;
    if (is_first)
        *column = (struct grid_column){content, .least = value};
    column->filled++;
    column->content &= content;
    column->has_marks |= is_marked;
    column->has_long_cell |= cell.length > 3;
    column->falls |= !is_first && value < column->last;
    column->repeats |= !is_first && value == column->last;
    column->least = MIN(column->least, value);
    column->most = MAX(column->most, value);
    column->last = value;
}

static void survey_columns(struct grid *grid)
{
    for (size_t row = grid->top; row < grid->count; row++) {
        const char *at = grid->rows[row];

        if (width_of(grid, row) != grid->width && row > grid->top)
            continue;
        for (size_t i = 0; at && i < grid->width; i++)
            note_cell(&grid->columns[i], cell_next(&at, grid->delimiter));
    }
}

static bool holds_numbers(const struct grid_column *column)
{
    return column->content & HOLDS_DECIMAL;
}

static bool holds_addresses(const struct grid_column *column)
{
    return (column->content & HOLDS_HEXADECIMAL) && !holds_numbers(column) &&
           (column->has_marks || column->has_long_cell);
}

static bool holds_accesses(const struct grid_column *column)
{
    return column->content & HOLDS_ACCESS;
}

static bool holds_names(const struct grid_column *column)
{
    return (column->content & HOLDS_NAME) && !holds_accesses(column) && !holds_addresses(column);
}

/* Times and row numbers rise from each row to the next. */
static bool holds_times(const struct grid_column *column)
{
    return holds_numbers(column) && !column->falls && !column->repeats;
}

static bool holds_nothing(const struct grid_column *column)
{
    return column->filled == 0;
}

static bool never_falls(const struct grid_column *column)
{
    return holds_numbers(column) && !column->falls;
}

static size_t count_columns(const struct grid *grid, bool (*holds)(const struct grid_column *))
{
    size_t count = 0;

    for (size_t i = 0; i < grid->width; i++)
        count += holds(&grid->columns[i]);
    return count;
}

static bool starts_with_times(const struct grid *grid)
{
    return holds_times(&grid->columns[0]) && grid->count - grid->top > 2 &&
           count_columns(grid, holds_times) < grid->width;
}

static bool ends_with_flags(const struct grid *grid)
{
    const struct grid_column *last = &grid->columns[grid->width - 1];

    return holds_numbers(last) && last->most <= 1;
}

/* A string that was broken into lines has the same kind of numbers in all of its columns. */
static bool has_unlike_columns(const struct grid *grid)
{
    enum { FAR_LARGER = 16 };
    size_t steady = count_columns(grid, never_falls);
    uint64_t lowest_top = UINT64_MAX, highest_top = 0;

    for (size_t i = 0; i < grid->width; i++) {
        if (holds_numbers(&grid->columns[i])) {
            lowest_top = MIN(lowest_top, grid->columns[i].most);
            highest_top = MAX(highest_top, grid->columns[i].most);
        }
    }
    return grid->count - grid->top >= SEVERAL &&
           ((steady > 0 && steady < count_columns(grid, holds_numbers)) ||
            highest_top / FAR_LARGER > lowest_top);
}

/* The column that most likely holds the pages or addresses. */
static size_t guess_place(const struct grid *grid)
{
    size_t numbers[MOST_WIDTH], count = 0, address = grid->width;

    for (size_t i = 0; i < grid->width; i++) {
        const struct grid_column *column = &grid->columns[i];

        if (holds_addresses(column) && (address == grid->width || holds_accesses(column - 1)))
            address = i;
        if (holds_numbers(column) && !(i == 0 && starts_with_times(grid)) &&
            !(i == grid->width - 1 && ends_with_flags(grid)))
            numbers[count++] = i;
    }
    if (address < grid->width)
        return address;
    if (count == 0)
        return !holds_numbers(&grid->columns[0]);
    /* A process comes before its page, unless a time or a name has taken that place. */
    return numbers[count > 1 && numbers[0] == 0];
}

/* The likeliest list for --columns. */
static const char *guess_list(const struct reader *reader, const struct grid *grid)
{
    size_t place = guess_place(grid);
    bool has_access = false, has_pid = false;
    char *list = NULL;

    for (size_t i = 0; i < grid->width; i++) {
        const struct grid_column *column = &grid->columns[i];
        const char *name = "-";

        if (i == place) {
            name = holds_addresses(column) || reader->reading.page_size ? "address" : "page";
        } else if (holds_accesses(column) && !has_access) {
            name = "access";
            has_access = true;
        } else if (i < place && !has_pid && !(i == 0 && starts_with_times(grid)) &&
                   (holds_names(column) || (holds_numbers(column) && column->most <= MAX_PID))) {
            name = "pid";
            has_pid = true;
        } else if (i == grid->width - 1 && ends_with_flags(grid) &&
                   !count_columns(grid, holds_accesses)) {
            name = "write";
        }
        text_append(&list, ",", "%s", name);
    }
    return list;
}

/* The options that read the grid by LIST. */
static const char *options_for(const struct reader *reader, const struct grid *grid,
                               const char *list)
{
    if (grid->top == 0 || grid->delimiter == DELIMITER_BRACKETS)
        return columns_option(list);
    return text("--skip %" PRIu64 " %s", reader_line_of(reader, grid->rows[grid->top]) - 1,
                columns_option(list));
}

/* Dinero's lines are a label from 0 to 5 and an address, and then anything. */
static bool may_be_dinero(const struct grid *grid)
{
    const struct grid_column *label = &grid->columns[0], *address = &grid->columns[1];

    return grid->top == 0 && (grid->delimiter == DELIMITER_LOOSE || grid->delimiter == '\t') &&
           holds_numbers(label) && label->most <= LAST_DINERO_LABEL &&
           (holds_addresses(address) || (holds_numbers(address) && address->has_long_cell)) &&
           !count_columns(grid, holds_accesses);
}

static bool take_as_dinero(struct reader *reader, const struct grid *grid)
{
    const struct grid_column *label = &grid->columns[0];

    if (!may_be_dinero(grid) || !holds_addresses(&grid->columns[1]))
        return false;
    if (label->least > 0 || label->most > 2 || grid->columns[1].has_marks)
        reader_doubt(reader,
                     "it was read as a Dinero trace, where 0 reads, 1 writes and 2 fetches; "
                     "if its first column is the process, give --columns pid,address");
    reader->reading.format = TRACE_DINERO;
    return trace_detect(reader);
}

/* One column of addresses and one of accesses leave little room for doubt. */
static bool take_as_table(struct reader *reader, const struct grid *grid, const char *list)
{
    if (grid->top > 0 || count_columns(grid, holds_addresses) != 1 ||
        count_columns(grid, holds_accesses) != 1)
        return false;

    struct columns columns = columns_of_list(list);

    if (grid->width > 2)
        reader_doubt(reader, text("it has no header, and was read as with %s; if a column holds "
                                  "something else, such as a size or a time, give your own list",
                                  columns_option(list)));
    columns.delimiter = grid->delimiter;
    reader->table.guessed_list = list;
    columns_start(reader, columns, reader->source.start);
    return true;
}

/* Doubts or refuses a grid that a string's reader would take without a word. */
static void weigh_string(struct reader *reader, const struct grid *grid, const char *advice)
{
    size_t rows = grid->count - grid->top, accesses = count_columns(grid, holds_accesses);
    size_t numbers = count_columns(grid, holds_numbers), names = count_columns(grid, holds_names);
    size_t places = numbers + count_columns(grid, holds_addresses);

    if (places + accesses + names + count_columns(grid, holds_nothing) < grid->width ||
        places == 0 || places + names < 2 || accesses > 1)
        return;

    const char *shape = text("its rows have %zu columns each", grid->width);
    bool is_like_table = accesses || names || starts_with_times(grid);

    if (rows >= LONG && (grid->width == 2 || is_like_table))
        refuse("%s: %s, and no header says what they hold; %s; if it is one string all the same, "
               "give --input string",
               reader->source.name, shape, advice);
    if (grid->delimiter == DELIMITER_BRACKETS || is_like_table || grid->width == 2 ||
        has_unlike_columns(grid) || (rows > 2 && (grid->width <= NARROW || ends_with_flags(grid))))
        reader->string.table_doubt = text("it was taken as one string, but %s; %s", shape, advice);
}

bool grid_detect(struct reader *reader)
{
    struct grid grid = {0};

    find_rows(&grid, line_with_content(reader->source.start));
    if (!find_shape(&grid))
        return false;
    survey_columns(&grid);
    if (!count_columns(&grid, holds_numbers) && !count_columns(&grid, holds_addresses))
        return false;

    const char *list = guess_list(reader, &grid);

    if (take_as_dinero(reader, &grid) || take_as_table(reader, &grid, list))
        return true;
    /* Two long rows are more likely a string and its heading than two references. */
    if (grid.count == 2 && grid.width > NARROW && !count_columns(&grid, holds_accesses))
        return false;
    reader->string.table_advice =
        text("if each row is one reference, name the columns, as in %s%s",
             options_for(reader, &grid, list),
             may_be_dinero(&grid) ? "; if it is a Dinero trace, give --input dinero" : "");
    weigh_string(reader, &grid, reader->string.table_advice);
    return false;
}
