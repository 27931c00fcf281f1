/*
 * The screen, as a terminal of 80 columns and 25 rows. After a BIOS boot it uses VGA's text mode.
 * After a UEFI boot it draws into a frame buffer, which is the display's memory of pixels and has
 * nothing to do with page frames. Nothing here sleeps.
 */
#pragma once

#include "arch/paging.h"

/* A frame buffer takes the place of the direct map's last 32 MiB. */
#define FRAME_BUFFER_WINDOW (DIRECT_MAP_SIZE - 8 * TABLE_SPAN)

enum { GLYPH_WIDTH = 6, GLYPH_HEIGHT = 11 };

/* A font has one byte for each row of each ASCII character. Bit 0 is the leftmost dot. */
struct font {
    uint8_t glyphs[128][GLYPH_HEIGHT];
};

/* The display's memory and its shape, as the boot loader describes them. */
struct frame_buffer {
    physical_t start; /* This is 0 if there is no frame buffer. */
    /* The pitch is the number of bytes in a line. The width and height are in pixels of 32 bits. */
    uint32_t pitch, width, height;
    struct font font;
};

/*
 * Prepares the screen. It changes kernel_directory, so it must be called before any other page
 * directory is made. BUFFER must last for the whole run.
 */
void screen_init(const struct frame_buffer *buffer);
/* Shows TEXT. It obeys newline, tab, backspace, and the ANSI codes for home, erase and inverse. */
void screen_write(const char *text, uint32_t size);
