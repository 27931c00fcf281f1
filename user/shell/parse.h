/* Splits a line into commands, and commands into words. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct command {
    char *words; /* one after another, each ending with a NUL: SIZE bytes in all */
    size_t word_count, size;
    bool in_background;
};

struct parser {
    const char *next;       /* the rest of the line */
    const char *error;      /* why parsing stopped, or NULL */
    struct command command; /* its words need a buffer as large as the line */
};

/* Reads the next command into PARSER->command. False at the end of the line or at an error. */
bool parse_command(struct parser *parser);
