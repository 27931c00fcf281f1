/* Keeps a grid of characters, and shows those that have changed. */
#include "arch/screen.h"

#include "arch/x86.h"
#include "lib/macros.h"
#include "lib/string.h"

enum { COLUMNS = 80, ROWS = 25, CELLS = COLUMNS * ROWS, TAB_STOP = 8, ESCAPE = 033 };
enum { VGA_TEXT = 0xb8000, VGA_INDEX = 0x3d4, VGA_HIDE_CURSOR = 0x200a };
enum { VGA_NORMAL = 0x0700, VGA_INVERSE = 0x7000, PIXEL_LIT = 0xcccccc };
enum { INVERSE = 0x80 }; /* A cell holds this bit beside its character. */

static const struct frame_buffer *buffer;
static uint8_t cells[CELLS], shown[CELLS], style;
static uint32_t row, column;

void screen_init(const struct frame_buffer *frame_buffer)
{
    physical_t next = ROUND_DOWN(frame_buffer->start, TABLE_SPAN);

    buffer = frame_buffer;
    memset(cells, ' ', CELLS);
    port_write16(VGA_INDEX, VGA_HIDE_CURSOR);
    for (uint32_t at = FRAME_BUFFER_WINDOW; buffer->start && at < DIRECT_MAP_SIZE;
         at += TABLE_SPAN) {
        pte_t *entry = &kernel_directory[directory_index(KERNEL_BASE + at)];

        *entry = next | (*entry & ~PTE_ADDRESS);
        next += TABLE_SPAN;
    }
    cpu_load_directory(kernel_directory);
}

/* Each dot of the font becomes a square of pixels, as large as the screen and the window allow. */
static void draw_glyph(uint32_t place, uint8_t cell)
{
    uint32_t offset = FRAME_BUFFER_WINDOW + buffer->start % TABLE_SPAN;
    uint32_t lines = MIN(buffer->height, (DIRECT_MAP_SIZE - offset) / buffer->pitch);
    uint32_t scale = MIN(buffer->width / (COLUMNS * GLYPH_WIDTH), lines / (ROWS * GLYPH_HEIGHT));
    uint32_t width = scale * GLYPH_WIDTH, height = scale * GLYPH_HEIGHT;

    for (uint32_t y = 0; y < height; y++) {
        uint32_t *line =
            physical_to_kernel(offset + (place / COLUMNS * height + y) * buffer->pitch);
        uint8_t dots =
            buffer->font.glyphs[cell & ~INVERSE][y / scale] ^ (cell & INVERSE ? 0xff : 0);

        for (uint32_t x = 0; x < width; x++)
            line[place % COLUMNS * width + x] = dots >> x / scale & 1 ? PIXEL_LIT : 0;
    }
}

static void show_changes(void)
{
    uint16_t *text = physical_to_kernel(VGA_TEXT);
    uint32_t cursor = row * COLUMNS + MIN(column, COLUMNS - 1U);

    for (uint32_t place = 0; place < CELLS; place++) {
        uint8_t cell = cells[place] ^ (place == cursor ? INVERSE : 0);

        if (cell == shown[place])
            continue;
        shown[place] = cell;
        if (buffer->start)
            draw_glyph(place, cell);
        else
            text[place] = (cell & ~INVERSE) | (cell & INVERSE ? VGA_INVERSE : VGA_NORMAL);
    }
}

/* Blanks the cells from the cursor up to, but not including, the cell END. */
static void erase_to(uint32_t end)
{
    memset(&cells[row * COLUMNS + column], ' ', end - (row * COLUMNS + column));
}

static void new_line(void)
{
    column = 0;
    if (++row == ROWS) {
        memmove(cells, cells + COLUMNS, --row * COLUMNS);
        erase_to(CELLS);
    }
}

static void put(uint8_t byte)
{
    if (byte == '\n') {
        new_line();
    } else if (byte == '\r') {
        column = 0;
    } else if (byte == '\t') {
        column = MIN(ROUND_UP(column + 1, TAB_STOP), (uint32_t)COLUMNS);
    } else if (byte == '\b' && column > 0) {
        column--;
    } else if (byte == '\b' && row > 0) {
        row--;
        column = COLUMNS - 1;
    } else if (byte >= ' ' && (byte & 0xc0) != 0x80) { /* A UTF-8 character shows as one ?. */
        if (column == COLUMNS)
            new_line();
        cells[row * COLUMNS + column++] = (byte <= '~' ? byte : '?') | style;
    }
}

/* Takes a byte that follows an escape. Returns false if it is the sequence's last. */
static bool continue_sequence(uint8_t byte, uint8_t previous)
{
    if (byte == 'H')
        row = column = 0;
    else if (byte == 'J' || byte == 'K')
        erase_to(byte == 'J' ? CELLS : (row + 1) * COLUMNS);
    else if (byte == 'm')
        style = previous == '7' ? INVERSE : 0;
    return byte == '[' || (byte >= ' ' && byte < '@');
}

void screen_write(const char *text, uint32_t size)
{
    static bool in_sequence;
    static uint8_t previous;

    for (const char *end = text + size; text < end; previous = *text++) {
        if (in_sequence || *text == ESCAPE)
            in_sequence = *text == ESCAPE || continue_sequence(*text, previous);
        else
            put(*text);
    }
    show_changes();
}
