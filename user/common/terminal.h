/* Takes single keys from the terminal on standard input, which otherwise gives whole lines. */
#pragma once

#include "lib/terminal_modes.h"
#include "user/libc/libc.h"

#define CLEAR_SCREEN "\033[H\033[J"

enum ctrl_c { CTRL_C_IS_A_SIGNAL, CTRL_C_IS_A_KEY };

/*
 * From now on a read gives each key at once, and the kernel does not show it. Returns false if
 * standard input is no terminal, or if this is a background job.
 */
bool terminal_take_keys(enum ctrl_c ctrl_c);

/* Puts back the modes that the first terminal_take_keys found. Does nothing if there was none. */
void terminal_restore(void);

/* Sleeps for DURATION, and returns false; or until KEY is pressed. Other keys are dropped. */
bool terminal_wait_for_key(char key, struct timespec duration);
