/* Standard input: lines typed at a terminal, or in a batch run whatever the launcher is given. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

void console_init(void);
/* Takes the keys that have been pressed. */
void console_interrupt(void);

/* Sleeps for input, and copies up to SIZE bytes of it. Returns 0 at its end, or -EINTR. */
int32_t console_read(char *buffer, uint32_t size);
/* Should a read that has some bytes go on? It ends with a typed line, and with the input. */
bool console_has_more(void);
