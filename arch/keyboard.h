/* The PS/2 keyboard, with the US layout. */
#pragma once

void keyboard_init(void);
/* The next character typed, or -1. */
int keyboard_get(void);
