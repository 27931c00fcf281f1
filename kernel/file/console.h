/*
 * Standard input. It is what is typed at a terminal, or in a batch run whatever the launcher is
 * given. A terminal gives whole lines, unless a program has asked for single keys. Only
 * console_read sleeps.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "lib/terminal_modes.h"

/* Lets the keyboard and the serial port interrupt, if this run has a terminal. */
void console_init(void);
/* Handles an interrupt from the keyboard or the serial port: takes the keys that were pressed. */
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
 * Sleeps until there is input, and copies up to SIZE bytes of it to BUFFER. Returns how many, which
 * is 0 at the end of the input or when the time that the modes allow is up. Returns -EINTR if the
 * process was killed or its sleep was cut short.
 */
int32_t console_read(char *buffer, uint32_t size);
/* Says whether a read would not sleep. In a batch run the clock stops instead, so none does. */
bool console_is_ready(void);
/*
 * Says whether a read that already has some bytes should ask for more. It should not at the end of
 * a typed line, or when no more input is ready.
 */
bool console_has_more(void);
