/* Cutting a row of a table into its cells. */
#pragma once

#include "input/scan.h"

/* Beside these, a delimiter is the character that stands between the cells of CSV. */
enum {
    DELIMITER_NONE = '\v',    /* the row is one cell */
    DELIMITER_LOOSE = ' ',    /* blanks, or one of , ; : | */
    DELIMITER_BRACKETS = '(', /* likewise, and each row stands in brackets: (1,5) (2,5) */
};

/* A cell, without its quotes and the blanks around it. */
struct cell {
    const char *start;
    size_t length;
};

/* Reads the cell at *AT. Moves to the next one, or to NULL at the end of the row. */
struct cell cell_next(const char **at, char delimiter);
/* How many cells ROW has, not counting empty ones at its end. */
size_t cells_count(const char *row, char delimiter);
/* The delimiter that LINE seems to use. */
char cells_delimiter(const char *line);
/* The start of the next row in brackets on the line, from AT on, or NULL. */
const char *cells_next_bracket(const char *at);

/* Whether CELL, with only its letters and digits kept, is one of NAMES, such as " pid task ". */
bool cell_is_among(struct cell cell, const char *names);
/* Whether CELL is all one number. A spreadsheet may write a whole number as 4.0. */
bool cell_number(struct cell cell, unsigned radix, uint64_t *number);
/* Whether CELL is all one word for an access. */
bool cell_access(struct cell cell, uint8_t *kind);
