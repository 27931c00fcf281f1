/* Tables with an access in each row, whose columns a header, --columns or their contents name. */
#pragma once

#include "input/cells.h"
#include "input/reader.h"

#define MOST_LINES_ABOVE_ROWS 12

/* Columns of which none has a meaning yet. */
struct columns columns_none(char delimiter);
/* Reads a LIST such as "-,pid,page", or refuses it. The delimiter is left for the caller. */
struct columns columns_of_list(const char *list);
/* The option that gives LIST, as it would be typed. */
const char *columns_option(const char *list);

/* Makes READER read a table that starts at FIRST_ROW in its chunk, and settles the radix. */
void columns_start(struct reader *reader, struct columns columns, const char *first_row);
/* Likewise by --columns, passing over any title and header. */
void columns_start_as_told(struct reader *reader);
void columns_parse_line(struct reader *reader, const char *line);
