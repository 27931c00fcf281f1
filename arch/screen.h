/* The screen as a terminal of 80 by 25: VGA's text mode after a BIOS, a frame buffer after UEFI. */
#pragma once

#include "arch/paging.h"

/* A frame buffer takes the place of the direct map's last 32 MiB. */
#define FRAME_BUFFER_WINDOW (DIRECT_MAP_SIZE - 8 * TABLE_SPAN)

enum { GLYPH_WIDTH = 6, GLYPH_HEIGHT = 11 };

/* For each character of ASCII, a byte for each row. Bit 0 is the leftmost dot. */
struct font {
    uint8_t glyphs[128][GLYPH_HEIGHT];
};

struct frame_buffer {
    physical_t start;              /* 0: there is none */
    uint32_t pitch, width, height; /* bytes in a line; pixels, of 32 bits each */
    struct font font;
};

/* Call it before any page directory is made. BUFFER must last. */
void screen_init(const struct frame_buffer *buffer);
/* Knows newline, tab, backspace, and the ANSI codes for home, erase and inverse. */
void screen_write(const char *text, uint32_t size);
