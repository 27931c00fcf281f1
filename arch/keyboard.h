/* The PS/2 keyboard, with the US layout. Nothing here sleeps. */
#pragma once

/* Makes the keyboard interrupt when a key is pressed or released. */
void keyboard_init(void);
/* Returns the next character that was typed, or -1 if there is none. */
int keyboard_get(void);
