/*
 * Standard input: what is typed at a terminal, or in a batch run whatever the launcher is given.
 * A terminal gives whole lines, unless a program has asked for single keys. Only console_read
 * sleeps.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "lib/terminal_modes.h"

void console_init(void);
/* Takes the keys that have been pressed. */
void console_interrupt(void);

/* Returns the terminal's modes. */
struct termios console_modes(void);
/*
 * Takes from WANTED the modes that can change: ISIG, ICANON, ECHO, VTIME, and a VMIN of 0
 * or 1. Input that has not been read is kept, unless DROP_INPUT is set. Returns 0, or -EIO if the
 * current process is in the background.
 */
int32_t console_set_modes(const struct termios *wanted, bool drop_input);

/*
 * Sleeps for input, and copies up to SIZE bytes of it. Returns 0 at its end or when the time that
 * the modes allow is up, or -EINTR.
 */
int32_t console_read(char *buffer, uint32_t size);
/* Should a read that has some bytes go on? It ends with a typed line, and with the input. */
bool console_has_more(void);
