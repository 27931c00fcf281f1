/* Reading a command line by a table of options, which also gives the help. */
#pragma once

#include "common/support.h"

#define MAX_LIST_LENGTH 200000

enum option_kind { TAKES_NOTHING, TAKES_TEXT, TAKES_NUMBER, TAKES_SIZE, TAKES_TIME, TAKES_WORD };

struct option {
    const char *name;
    enum option_kind kind;
    const char *meaning;
    uint64_t preset, least, most;
    const char *const *words; /* ends with NULL; the value is a word's place here */
    uint64_t bare_unit;       /* of a time */
    const char *placeholder;  /* of a text, in the help */
    const char *heading;      /* in the help, above this option */
};

#define WORDS(...)                                                                                 \
    .words = (const char *const[])                                                                 \
    {                                                                                              \
        __VA_ARGS__, NULL                                                                          \
    }

/* What the command line said of one option. */
struct setting {
    bool given;
    const char *text;
    uint64_t *values; /* the preset alone, if it was not given */
    size_t count;
};

struct syntax {
    const char *command;
    const struct option *options;
    size_t count;
    size_t list_count; /* so many options, from the first, take lists */
    const char *introduction, *examples;
};

struct arguments {
    struct setting *settings; /* one for each option */
    char **operands;
    size_t operand_count;
};

/* Reads WORDS, which end with NULL. Returns false if they asked for the help, and it is printed. */
bool arguments_read(struct arguments *arguments, const struct syntax *syntax, char **words);
/* Cuts a copy of LIST at each of SEPARATORS, and trims the items. They end with NULL. */
char **arguments_split(const char *list, const char *separators, size_t *count);
/* Whether WORD is a long run of zeros and ones that starts with a zero. */
bool arguments_look_binary(const char *word);
/* Reads WORD as a number, or refuses it as a part of WHERE. */
uint64_t arguments_number(const char *where, const char *word);
/* VALUE as it would be typed. */
const char *option_value_text(const struct option *option, uint64_t value);
