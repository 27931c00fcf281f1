/*
 * The kernel's link to the launcher, the program on the host that started the emulator. Each
 * message says what kind it is, so nothing that a program writes can pass for a message of the
 * kernel's own. Without a launcher, the kernel shows the text on the screen and the serial port.
 *
 * Nothing here sleeps. A function that waits for the host keeps the CPU while it waits.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdnoreturn.h>

#include "lib/abi/statuses.h"
#include "lib/macros.h"

/* A message is sent as one word for its kind, one word for its size, and then that many bytes. */
enum message_kind {
    MESSAGE_OUTPUT = 1,   /* It holds text from a program's standard output. */
    MESSAGE_ERRORS,       /* It holds text from a program's standard error. */
    MESSAGE_LOG,          /* It holds text from the kernel itself. */
    MESSAGE_PROCESS,      /* It holds the struct process_info of a process that has ended. */
    MESSAGE_SYSTEM,       /* It holds the struct system_info at the end of the run. */
    MESSAGE_UNKNOWN_CALL, /* It holds a pid, and the number of a system call that we lack. */
    MESSAGE_INPUT_WANTED, /* It holds how many bytes are wanted. A count and bytes come back. */
    MESSAGE_END,          /* It holds the run's exit status. */
    MESSAGE_CHECKS,       /* It holds how many times --check has found that all rules hold. */
};

/* Starts the devices that lead to the host. It must be called before anything is logged. */
void host_init(void);
/* Marks where the kernel's own bytes begin, since firmware may have written to the same ports. */
void host_greet(void);
/*
 * Sends a message of SIZE bytes, which must be at most a page. It goes out at once, except that a
 * MESSAGE_PROCESS waits for the next message of another kind.
 */
void host_send(enum message_kind kind, const void *bytes, uint32_t size);
/*
 * Asks the launcher for up to SIZE bytes of standard input, and waits for them with the clock
 * stopped. Returns how many came, which is 0 at the end of the input or without a launcher.
 */
uint32_t host_read_input(char *buffer, uint32_t size);
/* Reports STATUS as the run's exit status, and stops the machine. */
noreturn void host_end(uint32_t status);

/* Prints one line of the kernel's own. PATTERN is as for printf, without the newline. */
void log_line(const char *pattern, ...) PRINTF_LIKE(1);
