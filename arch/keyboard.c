/* Turns the 8042 controller's scan codes into characters. */
#include "arch/keyboard.h"

#include "arch/x86.h"

enum { KEYBOARD_DATA = 0x60, KEYBOARD_STATUS = 0x64, KEYBOARD_COMMAND = 0x64 };
enum { STATUS_RECEIVED = 0x01, STATUS_BUSY = 0x02, STATUS_NO_CONTROLLER = 0xff };
enum { SET_MODE = 0x60, MODE_INTERRUPTS = 0x01, MODE_NO_MOUSE = 0x20, MODE_FIRST_CODE_SET = 0x40 };
enum { CONTROL = 0x1d, LEFT_SHIFT = 0x2a, RIGHT_SHIFT = 0x36, CAPS_LOCK = 0x3a, RELEASED = 0x80 };

/* These give the character for each scan code, without Shift and with it. */
static const char plain[] =
    "\0\0331234567890-=\b\tqwertyuiop[]\n\0asdfghjkl;'`\0\\zxcvbnm,./\0*\0 ";
static const char shifted[] =
    "\0\033!@#$%^&*()_+\b\tQWERTYUIOP{}\n\0ASDFGHJKL:\"~\0|ZXCVBNM<>?\0*\0 ";

/* The keys that type no character send what a terminal's would. */
static const char *const sequences[RELEASED] = {
    [0x47] = "\033[H", [0x48] = "\033[A", [0x4b] = "\033[D",  [0x4d] = "\033[C",
    [0x4f] = "\033[F", [0x50] = "\033[B", [0x53] = "\033[3~",
};

static bool has_status(uint8_t bit)
{
    uint8_t status = port_read8(KEYBOARD_STATUS);

    return status != STATUS_NO_CONTROLLER && (status & bit);
}

static void send(uint16_t port, uint8_t byte)
{
    while (has_status(STATUS_BUSY))
        continue;
    port_write8(port, byte);
}

/* UEFI firmware polls the keyboard, and so leaves its interrupt off. */
void keyboard_init(void)
{
    send(KEYBOARD_COMMAND, SET_MODE);
    send(KEYBOARD_DATA, MODE_INTERRUPTS | MODE_NO_MOUSE | MODE_FIRST_CODE_SET);
}

/* Returns the character that CODE types, or 0. It also keeps track of Shift, Ctrl and Caps Lock. */
static char translate(uint8_t code)
{
    static bool held[RELEASED], capitals;

    held[code & ~RELEASED] = !(code & RELEASED);
    capitals ^= code == CAPS_LOCK;
    if (code >= sizeof(plain))
        return 0;
    bool is_letter = plain[code] >= 'a' && plain[code] <= 'z';
    bool shift = held[LEFT_SHIFT] || held[RIGHT_SHIFT];

    if (is_letter && held[CONTROL])
        return (char)(shifted[code] - '@');
    return (shift != (is_letter && capitals) ? shifted : plain)[code];
}

int keyboard_get(void)
{
    static const char *unsent = ""; /* This part of a sequence has not been returned yet. */

    while (!*unsent && has_status(STATUS_RECEIVED)) {
        uint8_t code = port_read8(KEYBOARD_DATA);
        char character = translate(code);

        if (character)
            return character;
        if (code < RELEASED && sequences[code])
            unsent = sequences[code];
    }
    return *unsent ? *unsent++ : -1;
}
