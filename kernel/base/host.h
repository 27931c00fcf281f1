/*
 * The line to the launcher. Each message says what kind it is, so nothing that a program writes can
 * pass for the kernel's word. Booted without a launcher, the kernel shows the text ones itself.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdnoreturn.h>

#include "lib/macros.h"

/* On the line: the kind and the size, a word each, then that many bytes. */
enum message_kind {
    MESSAGE_OUTPUT = 1,   /* text: the programs' standard output */
    MESSAGE_ERRORS,       /* text: their standard error */
    MESSAGE_LOG,          /* text: the kernel's own */
    MESSAGE_PROCESS,      /* struct process_info, of one that has ended */
    MESSAGE_SYSTEM,       /* struct system_info, when all have */
    MESSAGE_UNKNOWN_CALL, /* two words: pid, number */
    MESSAGE_INPUT_WANTED, /* a word: how many bytes. The answer is a count, then as many bytes */
    MESSAGE_END,          /* a word: the run's status */
};

enum { STATUS_REFUSED = 2, STATUS_PANIC = 125 };

void host_init(void);
/* Marks on each line where the kernel's words begin, since firmware may have written there. */
void host_greet(void);
/* SIZE is at most a page. Text goes out at once, the rest with the next text. */
void host_send(enum message_kind kind, const void *bytes, uint32_t size);
/* Waits, with the clock stopped, for SIZE bytes of standard input or its end. Returns how many. */
uint32_t host_read_input(char *buffer, uint32_t size);
/* Stops the machine. */
noreturn void host_end(uint32_t status);

/* Prints a line of the kernel's own. */
void log_line(const char *pattern, ...) PRINTF_LIKE(1);
