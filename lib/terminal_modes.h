/* A terminal's modes, as Linux's ioctl passes them. These are the parts that Clockhand knows. */
#pragma once

#include <stdint.h>

/* These requests follow TCGETS. The second waits for output, and the third also drops input. */
enum { TCSETS = 0x5402, TCSETSW, TCSETSF };

enum { ICRNL = 0x100 };        /* input: Enter gives a newline */
enum { OPOST = 1, ONLCR = 4 }; /* output: a newline also returns the cursor to the left */
enum { B38400 = 0xf, CS8 = 0x30, CREAD = 0x80 }; /* control: the usual speed, 8 bits, input on */
enum {
    ISIG = 1,   /* local: Ctrl-C sends a signal */
    ICANON = 2, /* local: the kernel edits lines, and a read waits for a whole one */
    ECHO = 8,   /* local: the kernel shows what is typed */
};

/*
 * Places in `characters`. Without ICANON a read waits for VMIN keys. If VMIN is 0, it waits for a
 * key or for VTIME tenths of a second, whichever comes first.
 */
enum { VINTR = 0, VERASE = 2, VKILL = 3, VEOF = 4, VTIME = 5, VMIN = 6, VWERASE = 14 };
enum { MS_PER_VTIME = 100 };

struct termios {
    uint32_t input_flags, output_flags, control_flags, local_flags;
    uint8_t discipline, characters[19];
};

/* From version 2.42 on, glibc uses a second set of requests, which pass the line's speeds too. */
#define TCGETS2  0x802c542aU
#define TCSETS2  0x402c542bU
#define TCSETSF2 0x402c542dU

enum { BITS_A_SECOND = 38400 };

struct termios2 {
    struct termios modes;
    uint32_t input_speed, output_speed;
};

/* CONTROL_KEY('C') is the byte that Ctrl-C sends. */
#define CONTROL_KEY(letter) ((letter) - '@')
enum { KEY_ESCAPE = 0x1b, KEY_BACKSPACE = 0x7f };
