/* Buffers input, and at a terminal edits lines and turns Ctrl-C into a signal. */
#include "kernel/console.h"

#include "arch/keyboard.h"
#include "arch/pc.h"
#include "kernel/host.h"
#include "kernel/options.h"
#include "kernel/scheduler.h"
#include "lib/linux.h"
#include "lib/string.h"

#define CONTROL(letter) ((letter) - '@')
enum { ESCAPE = 0x1b, DELETE = 0x7f, END_OF_INPUT = CONTROL('D') };

static char input[64 * 1024];
/* Places in it, counted without end: read <= ready <= typed. Only whole lines are ready. */
static uint32_t read, ready, typed;
static LIST(readers);

static char *input_at(uint32_t place)
{
    return &input[place % sizeof(input)];
}

static void echo(const char *text)
{
    host_send(MESSAGE_OUTPUT, text, strlen(text));
}

/* Ends the foreground job. The shell only drops what it was doing. */
static void interrupt(void)
{
    echo("^C\n");
    ready = typed = read;
    list_for_each (struct process, process, &processes, in_processes) {
        if (process->pid == SHELL_PID)
            scheduler_interrupt(process);
        else if (process->group == SHELL_PID)
            process_kill(process, SIGINT);
    }
}

static void erase(void)
{
    /* A character of UTF-8 may have several bytes. */
    while (typed > ready && (*input_at(--typed) & 0xc0) == 0x80)
        continue;
    echo("\b \b");
}

static void add(char key)
{
    bool ends_line = key == '\n' || key == END_OF_INPUT;

    if (typed - read >= sizeof(input) - !ends_line)
        return;
    *input_at(typed++) = key;
    if (key != END_OF_INPUT)
        host_send(MESSAGE_OUTPUT, &key, 1);
    if (ends_line) {
        ready = typed;
        wake_all(&readers);
    }
}

/* Arrows and their like come as escape, [ or O, perhaps some digits, and one last character. */
static bool is_in_escape_sequence(char key)
{
    static uint32_t length;
    bool inside =
        key == ESCAPE || (length == 1 ? key == '[' || key == 'O' : length > 1 && key >= ' ');

    length = inside && (length < 2 || key < '@') ? length + 1 : 0;
    return inside;
}

static void take_key(char key)
{
    if (is_in_escape_sequence(key))
        return;
    if (key == CONTROL('C')) {
        interrupt();
    } else if (key == DELETE || key == '\b') {
        if (typed > ready)
            erase();
    } else if (key == CONTROL('U')) {
        while (typed > ready)
            erase();
    } else if (key == '\r' || key == '\n') {
        add('\n');
    } else if ((uint8_t)key >= ' ' || key == '\t' || key == END_OF_INPUT) {
        add(key);
    }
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

/* The launcher sends less than was asked for only at the end, or for a line that someone typed. */
bool console_has_more(void)
{
    if (options.terminal)
        return read != ready && *input_at(read - 1) != '\n' && *input_at(read - 1) != END_OF_INPUT;
    return read != ready || ready == sizeof(input);
}

int32_t console_read(char *buffer, uint32_t size)
{
    uint32_t count = 0;

    if (!options.terminal && read == ready) {
        read = 0;
        ready = host_read_input(input, sizeof(input));
    }
    while (options.terminal && read == ready)
        if (!scheduler_sleep(&readers))
            return -EINTR;
    while (count < size && read != ready) {
        char character = *input_at(read++);

        if (options.terminal && character == END_OF_INPUT)
            break;
        buffer[count++] = character;
        if (options.terminal && character == '\n')
            break;
    }
    return count;
}
