/* Keeps the latest lines in a ring. */
#include "user/editor/history.h"

#include "user/libc/libc.h"

enum { HISTORY_SIZE = 100 };

static char *remembered[HISTORY_SIZE];
static size_t lines_added;

static bool is_only_blanks(const char *line)
{
    while (*line == ' ' || *line == '\t')
        line++;
    return *line == '\0';
}

void history_add(const char *line)
{
    if (is_only_blanks(line) || (history_line(1) && strcmp(history_line(1), line) == 0))
        return;
    char *copy = malloc(strlen(line) + 1);

    if (!copy)
        return;
    char **place = &remembered[lines_added++ % HISTORY_SIZE];

    free(*place);
    *place = memcpy(copy, line, strlen(line) + 1);
}

const char *history_line(size_t age)
{
    if (age == 0 || age > lines_added || age > HISTORY_SIZE)
        return NULL;
    return remembered[(lines_added - age) % HISTORY_SIZE];
}
