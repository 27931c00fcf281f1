/* What every part uses: refusals (command.c), memory.c, text.c and files.c. */
#pragma once

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>

#include "lib/abi/statuses.h"
#include "lib/macros.h"

/* Runs COMMAND, gives back all that it took, and returns the exit status. */
int run_command(void (*command)(char **arguments), char **arguments);
/* Ends the command with a message that names the cause and what to do. */
_Noreturn void refuse(const char *pattern, ...) PRINTF_LIKE(1);
/* Says on standard error how else the input may have been meant. The command goes on. */
void doubt(const char *pattern, ...) PRINTF_LIKE(1);

/* The most bytes that a command may hold. Past it, allocation refuses. */
extern uint64_t memory_limit;
_Noreturn void refuse_memory(void);

/* COUNT zeroed items of SIZE bytes. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
/* Resizes BLOCK, which may be NULL. What is added is not zeroed. */
void *reallocate(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
void release(void *block);
/* memory_release_since gives back every block first allocated after its mark was taken. */
uint64_t memory_mark(void);
void memory_release_since(uint64_t mark);

/* Makes room for NEEDED items in ARRAY, which has room for CAPACITY. New items are zeroed. */
#define GROW(array, capacity, needed)                                                              \
    ((needed) > (capacity)                                                                         \
         ? (void)((array) = grow(array, &(capacity), needed, sizeof((array)[0])))                  \
         : (void)0)
void *grow(void *array, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

/* A new string, as printf would print it. */
char *text(const char *pattern, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
/* Adds to *STRING, which is NULL or came from here. SEPARATOR goes first unless it was NULL. */
void text_append(char **string, const char *separator, const char *pattern, ...) PRINTF_LIKE(3);
/* "1 page", "2 pages". */
char *text_count(uint64_t count, const char *noun);
/* A user's LENGTH bytes as a message may show them: valid UTF-8, printable, and not too long. */
char *text_shown(const char *bytes, size_t length);
/* Likewise, all of a WORD. */
const char *shown(const char *word);

/* These files are closed when the command ends, which fails if a write to one did. */

/* As fopen, but refuses where that fails. */
FILE *file_open(const char *path, const char *mode);
/* A file from which to read STRING, which is not empty. */
FILE *file_of_string(char *string);
/* A file from which to read the pipe DESCRIPTOR. When it is closed, END is called with ARGUMENT. */
FILE *file_of_pipe(int descriptor, void (*end)(void *argument), void *argument);
/* A file that is written to memory, and what has been written to it. */
FILE *file_in_memory(void);
char *file_contents(FILE *file);
/* Says so, and returns false, if a write to one of them or to standard output has failed. */
bool files_flush_all(void);
void files_close_all(void);
