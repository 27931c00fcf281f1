/* Finding a table's header, and its columns by their names. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "input/columns.h"

/* Names as they are with only their letters kept, in lower case. */
static const char page_names[] = " page pages pagenumber pageno pagenum pageid vpn virtualpage "
                                 "reference references ref pagereference referencestring ";
static const char address_names[] = " address addresses addr virtualaddress vaddr va "
                                    "logicaladdress memoryaddress addresshex hexaddress ";
static const char *const other_names[COLUMN_KINDS] = {
    [COLUMN_ACCESS] = " access accesstype rw readwrite op operation type mode kind action ",
    [COLUMN_IS_WRITE] = " write iswrite dirty modified ",
    [COLUMN_PID] = " pid process processid ",
    [COLUMN_SIZE] = " size bytes ",
};

/* These count only where no column has one of the names above. */
static const char rarer_page_names[] =
    " pagerequested requestedpage pagerequest pageaccessed accessedpage pagereferenced "
    "referencedpage virtualpagenumber pg block blockid blocknumber blockno lbn lba objid objectid ";

/* A table with one of these describes the frames at one moment. */
static const char state_names[] = " loaded loadtime timeloaded lastused lastuse lastref "
                                  "lastreference lastreferenced ";

/* What one line would mean as a header. */
struct header {
    struct columns columns;
    int known; /* how many of its columns have a meaning; 0 if none is of pages or addresses */
    bool is_of_state;
};

static struct header read_header(const struct reader *reader, const char *line, char delimiter)
{
    struct header header = {.columns = columns_none(delimiter)};
    struct columns *columns = &header.columns;
    int rarer_page = -1;

    for (int column = 0; line; column++) {
        struct cell cell = cell_next(&line, delimiter);
        bool is_page = cell_is_among(cell, page_names);

        if (cell.length &&
            (isdigit((unsigned char)*cell.start) || cell.start[cell.length - 1] == ':'))
            return (struct header){0}; /* a label before a string */
        /* "Reference" may as well number the rows, so a later, plainer name wins. */
        if ((is_page && (!columns->unit || tolower((unsigned char)*cell.start) == 'p')) ||
            (cell_is_among(cell, address_names) && (!columns->unit || reader->reading.page_size))) {
            columns->at[COLUMN_PLACE] = column;
            columns->unit = is_page ? UNIT_PAGES : UNIT_ADDRESSES;
        }
        if (rarer_page < 0 && cell_is_among(cell, rarer_page_names))
            rarer_page = column;
        for (enum column kind = COLUMN_ACCESS; kind < COLUMN_KINDS; kind++)
            if (columns->at[kind] < 0 && cell_is_among(cell, other_names[kind]))
                columns->at[kind] = column;
        header.is_of_state |= cell_is_among(cell, state_names);
    }
    if (!columns->unit && rarer_page >= 0) {
        columns->at[COLUMN_PLACE] = rarer_page;
        columns->unit = UNIT_PAGES;
    }
    for (enum column kind = 0; kind < COLUMN_KINDS && columns->unit; kind++)
        header.known += columns->at[kind] >= 0;
    return header;
}

/* Words between blanks may as well be a title. They head a table if the next line fits them. */
static bool fits_next_line(const char *line)
{
    const char *next = line_with_content(line_next(line));
    size_t count = cells_count(line, DELIMITER_LOOSE);

    return count > 1 && !memchr(line, ':', line_end(line) - line) &&
           cells_delimiter(next) == DELIMITER_LOOSE && cells_count(next, DELIMITER_LOOSE) == count;
}

/* LINE as a header, with the delimiter under which most of its names are known. */
static struct header best_header(const struct reader *reader, const char *line)
{
    struct header best = read_header(reader, line, DELIMITER_NONE);

    for (const char *delimiter = "|\t;,"; *delimiter; delimiter++) {
        struct header header = read_header(reader, line, *delimiter);

        if (header.known && header.known >= best.known &&
            memchr(line, *delimiter, line_end(line) - line))
            best = header;
    }

    struct header loose = read_header(reader, line, DELIMITER_LOOSE);

    return !best.known && loose.known > 1 && fits_next_line(line) ? loose : best;
}

bool header_detect(struct reader *reader)
{
    const char *line = line_with_content(reader->source.start), *found = NULL;
    struct header best = {.known = 1};

    for (int lines = 0; *line && lines < MOST_LINES_ABOVE_ROWS; lines++) {
        if (line + strspn(line, DIGITS ",; \t") == line_end(line) && isdigit((unsigned char)*line))
            break; /* this is data, and must not be passed over as a title */

        struct header header = best_header(reader, line);

        if (header.known >= best.known) {
            best = header;
            found = line;
        }
        line = line_with_content(line_next(line));
    }
    if (!found)
        return false;
    if (best.is_of_state)
        reader_doubt(reader, "its rows were read as references; if they are the frames at one "
                             "moment, name the file after --start");
    columns_start(reader, best.columns, line_next(found));
    return true;
}
