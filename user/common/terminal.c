/* Switches the terminal between lines and single keys. */
#include "user/common/terminal.h"

static struct termios usual_modes, key_modes;
static bool knows_usual_modes;

static bool set_modes(struct termios *modes)
{
    return ioctl(STDIN_FILENO, TCSETS, modes) == 0;
}

bool terminal_take_keys(enum ctrl_c ctrl_c)
{
    if (!knows_usual_modes && ioctl(STDIN_FILENO, TCGETS, &usual_modes) < 0)
        return false;
    knows_usual_modes = true;
    key_modes = usual_modes;
    key_modes.local_flags &= ~(ICANON | ECHO | (ctrl_c == CTRL_C_IS_A_KEY ? ISIG : 0));
    key_modes.characters[VMIN] = 1;
    key_modes.characters[VTIME] = 0;
    return set_modes(&key_modes);
}

void terminal_restore(void)
{
    if (knows_usual_modes)
        set_modes(&usual_modes);
}

static int64_t in_nanoseconds(struct timespec time)
{
    return time.seconds * 1000000000LL + time.nanoseconds;
}

static int64_t monotonic_ns(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return in_nanoseconds(time);
}

/* Returns the next key, or -1 if none comes within TENTHS of a second. */
static int key_within(uint8_t tenths)
{
    struct termios modes = key_modes;
    uint8_t key;

    modes.characters[VMIN] = 0;
    modes.characters[VTIME] = tenths;
    return set_modes(&modes) && read(STDIN_FILENO, &key, 1) == 1 ? key : -1;
}

bool terminal_wait_for_key(char key, struct timespec duration)
{
    enum { NS_PER_TENTH = MS_PER_VTIME * 1000000 };
    int64_t left = in_nanoseconds(duration), end = monotonic_ns() + left;

    for (; left >= NS_PER_TENTH; left = end - monotonic_ns())
        if (key_within(MIN((uint64_t)left / NS_PER_TENTH, UINT8_MAX)) == key)
            return true;

    /* The terminal cannot time less than a tenth, so sleep for the rest and then look. */
    if (left > 0)
        nanosleep(&(struct timespec){0, (int32_t)left}, NULL);
    for (int pressed; (pressed = key_within(0)) >= 0;)
        if (pressed == key)
            return true;
    return false;
}
