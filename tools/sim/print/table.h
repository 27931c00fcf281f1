/* Tables and the notes around them, as plain text, Markdown, CSV or LaTeX. */
#pragma once

#include "common/support.h"

enum format { FORMAT_TEXT, FORMAT_MARKDOWN, FORMAT_CSV, FORMAT_LATEX, FORMAT_JSON };

/* The first row is the head. */
struct table {
    size_t rows, columns; /* either may be lowered, once it is known how many are needed */
    size_t stride;
    size_t keys; /* columns that name a row, repeated in each block of a table too wide for one */
    const char **cells; /* NULL is an empty cell */
    bool aligns_left;   /* the first column always does */
    size_t footer;      /* the row above which a second rule goes, or 0 */
};

struct table table_new(size_t rows, size_t columns);

static inline const char **table_cell(const struct table *table, size_t row, size_t column)
{
    return &table->cells[row * table->stride + column];
}

void table_print(const struct table *table, enum format format);
/* Prints a line of prose. Beside CSV it goes to standard error, to leave the data clean. */
void note_print(const char *note, enum format format);
