/* Splits a line into commands, and commands into words. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { MOST_REDIRECTIONS = 8 }; /* in one command */

/* These are <, >, >> and >&. The target of the last is the digit of another descriptor. */
enum redirection_kind { REDIRECT_READ, REDIRECT_WRITE, REDIRECT_APPEND, REDIRECT_COPY };

struct redirection {
    int descriptor;
    enum redirection_kind kind;
    const char *target;
};

struct command {
    char *words; /* one after another, each ending with a NUL: SIZE bytes in all */
    size_t word_count, size;
    struct redirection redirections[MOST_REDIRECTIONS];
    size_t redirection_count;
    bool feeds_next;    /* A | follows it. */
    bool in_background; /* A & follows it. */
};

struct parser {
    const char *next;       /* the rest of the line */
    const char *error;      /* why parsing stopped, or NULL */
    struct command command; /* its words need a buffer as large as the line */
    char *buffer_end;       /* The targets of redirections fill that buffer from its end. */
};

/* Reads the next command into PARSER->command. False at the end of the line or at an error. */
bool parse_command(struct parser *parser);
