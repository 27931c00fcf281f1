/* Keeps input until it is read. At a terminal it also edits lines, and acts on Ctrl-C. */
#include "kernel/file/console.h"

#include "arch/keyboard.h"
#include "arch/pc.h"
#include "kernel/base/clock.h"
#include "kernel/base/host.h"
#include "kernel/base/options.h"
#include "kernel/file/waiters.h"
#include "kernel/schedule/scheduler.h"
#include "kernel/schedule/signal.h"
#include "lib/linux.h"
#include "lib/string.h"

enum { END_OF_INPUT = CONTROL_KEY('D') };

static struct termios modes = {
    .input_flags = ICRNL,
    .output_flags = OPOST | ONLCR,
    .control_flags = B38400 | CS8 | CREAD,
    .local_flags = ISIG | ICANON | ECHO,
    .characters = {[VINTR] = CONTROL_KEY('C'),
                   [VERASE] = KEY_BACKSPACE,
                   [VKILL] = CONTROL_KEY('U'),
                   [VEOF] = END_OF_INPUT,
                   [VWERASE] = CONTROL_KEY('W'),
                   [VMIN] = 1},
};

static char input[64 * 1024];
/*
 * These are places in `input`, which is used as a ring, and read <= ready <= typed. Programs have
 * taken the bytes before `read`, and may take those before `ready`. The bytes from there to `typed`
 * are a line that is still being edited.
 */
static uint32_t read, ready, typed;

static LIST(readers);

static char *input_at(uint32_t place)
{
    return &input[place % sizeof(input)];
}

static bool gives_lines(void)
{
    return modes.local_flags & ICANON;
}

static bool is_in_foreground(const struct process *process)
{
    return process->group == SHELL_PID;
}

static void echo(const char *text, uint32_t size)
{
    if (modes.local_flags & ECHO)
        host_send(MESSAGE_OUTPUT, text, size);
}

/* Sends SIGINT to the foreground. The shell survives, and only drops what it was doing. */
static void take_control_c(void)
{
    host_send(MESSAGE_OUTPUT, "^C\n", 3);
    ready = typed = read;
    list_for_each (struct process, process, &processes, in_processes) {
        if (process->pid == SHELL_PID)
            scheduler_cut_sleep_short(process);
        else if (is_in_foreground(process))
            signal_send(process, SIGINT);
    }
}

/* Takes back the last character that was typed. */
static void erase(void)
{
    /* A character of UTF-8 may have several bytes. */
    while (typed > ready && (*input_at(--typed) & 0xc0) == 0x80)
        continue;
    echo("\b \b", 3);
}

static bool line_ends_in_blank(void)
{
    return *input_at(typed - 1) == ' ' || *input_at(typed - 1) == '\t';
}

static void erase_word(void)
{
    while (typed > ready && line_ends_in_blank())
        erase();
    while (typed > ready && !line_ends_in_blank())
        erase();
}

/*
 * Adds KEY to the input, or drops it if the buffer is full. The last place in the buffer is kept
 * for a key that makes the input ready, so that a line can always be ended.
 */
static void add(char key, bool makes_ready)
{
    if (typed - read >= sizeof(input) - !makes_ready)
        return;
    *input_at(typed++) = key;
    if (key != END_OF_INPUT)
        echo(&key, 1);
    if (makes_ready) {
        ready = typed;
        waiters_wake(&readers);
    }
}

/*
 * Says whether KEY is part of an escape sequence. A key such as an arrow sends an escape, then [ or
 * O, perhaps some digits, and one last character.
 */
static bool is_in_escape_sequence(char key)
{
    static uint32_t length;
    bool inside =
        key == KEY_ESCAPE || (length == 1 ? key == '[' || key == 'O' : length > 1 && key >= ' ');

    length = inside && (length < 2 || key < '@') ? length + 1 : 0;
    return inside;
}

static void edit_line(char key)
{
    if (is_in_escape_sequence(key))
        return;
    if (key == KEY_BACKSPACE || key == '\b') {
        if (typed > ready)
            erase();
    } else if (key == CONTROL_KEY('W')) {
        erase_word();
    } else if (key == CONTROL_KEY('U')) {
        while (typed > ready)
            erase();
    } else if (key == '\n' || key == END_OF_INPUT) {
        add(key, true);
    } else if ((uint8_t)key >= ' ' || key == '\t') {
        add(key, false);
    }
}

static void take_key(char key)
{
    if (key == '\r')
        key = '\n';
    if (key == CONTROL_KEY('C') && (modes.local_flags & ISIG))
        take_control_c();
    else if (gives_lines())
        edit_line(key);
    else
        add(key, true);
}

void console_interrupt(void)
{
    for (int key; (key = serial_get(SERIAL_TERMINAL)) >= 0 || (key = keyboard_get()) >= 0;)
        take_key((char)key);
}

void console_init(void)
{
    if (options.terminal) {
        keyboard_init();
        irq_enable(IRQ_KEYBOARD);
        irq_enable(IRQ_SERIAL);
        console_interrupt();
    }
}

struct termios console_modes(void)
{
    return modes;
}

int32_t console_set_modes(const struct termios *wanted, bool drop_input)
{
    if (!is_in_foreground(current))
        return -EIO;
    modes.local_flags = wanted->local_flags & (ISIG | ICANON | ECHO);
    modes.characters[VMIN] = wanted->characters[VMIN] > 0;
    modes.characters[VTIME] = wanted->characters[VTIME];
    if (drop_input)
        ready = typed = read;
    if (!gives_lines())
        ready = typed;
    return 0;
}

static bool ends_line(char character)
{
    return options.terminal && gives_lines() && (character == '\n' || character == END_OF_INPUT);
}

/* Single keys go only to the foreground, or a background job would take them from the prompt. */
static bool has_typed_input(void)
{
    return read != ready && (gives_lines() || is_in_foreground(current));
}

bool console_is_ready(void)
{
    return !options.terminal || has_typed_input();
}

/* The launcher sends less than was asked for only at the end, or for a line that someone typed. */
bool console_has_more(void)
{
    if (options.terminal)
        return has_typed_input() && !ends_line(*input_at(read - 1));
    return read != ready || ready == sizeof(input);
}

/* Sleeps until there is input, and returns 1. Returns 0 if the time is up first, or -EINTR. */
static int32_t wait_for_typing(void)
{
    cycles_t deadline = END_OF_TIME;
    bool cut_short = false;

    if (!gives_lines() && modes.characters[VMIN] == 0 && is_in_foreground(current))
        deadline = clock_now() + milliseconds(modes.characters[VTIME] * MS_PER_VTIME);
    while (!cut_short && !has_typed_input() && clock_now() < deadline)
        cut_short = !waiters_sleep(&readers, deadline);
    return cut_short ? -EINTR : has_typed_input();
}

int32_t console_read(char *buffer, uint32_t size)
{
    uint32_t count = 0;

    if (options.terminal) {
        int32_t result = wait_for_typing();

        if (result <= 0)
            return result;
    } else if (read == ready) {
        read = 0;
        ready = host_read_input(input, sizeof(input));
    }
    while (count < size && read != ready) {
        char character = *input_at(read++);

        if (character != END_OF_INPUT || !ends_line(character))
            buffer[count++] = character;
        if (ends_line(character))
            break;
    }
    return count;
}
