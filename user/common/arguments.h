/* Reads a program's arguments in order. A bad one ends the program with its usage and status 2. */
#pragma once

#include "user/libc/libc.h"

enum { STATUS_USAGE = 2 };

struct arguments {
    char **next;       /* the first that is not yet taken; the list ends with NULL */
    const char *usage; /* the synopsis, from the program's name on */
};

/* Starts after the program's name in what main was given. Answers --help, and then exits. */
struct arguments arguments_start(int argc, char **argv, const char *usage);

/* Says that TEXT, if not NULL, has the given PROBLEM. */
noreturn void arguments_refuse(const struct arguments *arguments, const char *text,
                               const char *problem);

/* Takes the next argument if it is WORD. */
bool arguments_take(struct arguments *arguments, const char *word);

/* Takes a number from LEAST to MOST. If no argument is left, it is FALLBACK. */
uint32_t arguments_number(struct arguments *arguments, uint32_t fallback, uint32_t least,
                          uint32_t most);

/* Takes a time such as 2 or 0.25. If no argument is left, it is FALLBACK whole seconds. */
struct timespec arguments_seconds(struct arguments *arguments, int fallback);

/* One of the things that a program can be asked to do. */
struct kind {
    const char *name;
    void (*run)(void);
};

/* Takes the name of one of the COUNT KINDS. Any other word is refused, for the given PROBLEM. */
const struct kind *arguments_kind(struct arguments *arguments, const struct kind *kinds,
                                  size_t count, const char *problem);

/* Refuses any argument that is left. */
void arguments_end(const struct arguments *arguments);

/* Refuses to go on unless an argument is left. */
void arguments_require(const struct arguments *arguments);

/* The ending of a noun that follows COUNT. */
static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
