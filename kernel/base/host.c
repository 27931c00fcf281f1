/* Sends messages and events to the launcher, or else text to the screen and the serial port. */
#include "kernel/base/host.h"

#include "arch/pc.h"
#include "arch/screen.h"
#include "arch/virtio.h"
#include "kernel/base/clock.h"
#include "kernel/base/options.h"
#include "lib/format.h"
#include "lib/panic.h"
#include "lib/string.h"
#include "mm/base/event.h"

/* Messages and events travel on two separate channels. */
enum { MESSAGE_CHANNEL, EVENT_CHANNEL };

static bool has_virtio;
/* Messages gather here until they are sent. */
static char outbox[8 * PAGE_SIZE];
static uint32_t outbox_size;

void host_init(void)
{
    serial_init(SERIAL_TERMINAL);
    serial_init(SERIAL_LAUNCHER);
    has_virtio = virtio_init();
}

static bool has_launcher(void)
{
    return has_virtio || options.launcher_ports;
}

/* Bochs has no virtio. There each channel is a printer port, and answers come on a serial port. */
static void send(uint32_t channel, const void *bytes, uint32_t size)
{
    (has_virtio ? virtio_send : printer_send)(channel, bytes, size);
}

static void receive(void *buffer, uint32_t size)
{
    if (has_virtio) {
        virtio_receive(MESSAGE_CHANNEL, buffer, size);
        return;
    }
    for (char *next = buffer, *end = next + size; next < end;) {
        int byte = serial_get(SERIAL_LAUNCHER);

        if (byte >= 0)
            *next++ = (char)byte;
    }
}

void host_greet(void)
{
    static const char greeting[] = "\0Clockhand";

    send(MESSAGE_CHANNEL, greeting, sizeof(greeting));
    send(EVENT_CHANNEL, greeting, sizeof(greeting));
}

void host_send_events(const void *events, uint32_t size)
{
    if (has_launcher())
        send(EVENT_CHANNEL, events, size);
}

/* Sends the outbox. The events go first, so that whoever watches both sees cause before effect. */
static void flush(void)
{
    event_flush();
    send(MESSAGE_CHANNEL, outbox, outbox_size);
    outbox_size = 0;
}

/* Adds bytes to the outbox. */
static void post(const void *bytes, uint32_t size)
{
    if (size > sizeof(outbox) - outbox_size)
        flush();
    memcpy(outbox + outbox_size, bytes, size);
    outbox_size += size;
}

/* Writes TEXT to the screen and the serial port, for a machine that has no launcher. */
static void show(const char *text, uint32_t size)
{
    screen_write(text, size);
    for (uint32_t i = 0; i < size; i++) {
        if (text[i] == '\n')
            serial_put(SERIAL_TERMINAL, '\r');
        serial_put(SERIAL_TERMINAL, text[i]);
    }
}

void host_send(enum message_kind kind, const void *bytes, uint32_t size)
{
    uint32_t header[] = {kind, size};

    ASSERT(size <= PAGE_SIZE);
    if (has_launcher()) {
        post(header, sizeof(header));
        post(bytes, size);
        if (kind != MESSAGE_PROCESS)
            flush();
    } else if (kind <= MESSAGE_LOG) {
        show(bytes, size);
    }
}

uint32_t host_read_input(char *buffer, uint32_t size)
{
    /* This is static because virtio cannot write to a kernel stack. */
    static uint32_t count;
    cycles_t asked_at = clock_now();

    if (!has_launcher())
        return 0;
    host_send(MESSAGE_INPUT_WANTED, &size, sizeof(size));
    receive(&count, sizeof(count));
    receive(buffer, count);
    clock_rewind_to(asked_at);
    return count;
}

noreturn void host_end(uint32_t status)
{
    host_send(MESSAGE_END, &status, sizeof(status));
    if (!has_launcher())
        log_line("Clockhand has stopped, with status %u. The machine can be switched off.", status);
    /* With no launcher to pass it on, a complaint must stay on the screen. */
    while (!has_launcher() && (status == EXIT_REFUSED || status == EXIT_BROKEN))
        cpu_halt();
    pc_power_off();
}

void log_line(const char *pattern, ...)
{
    char line[400];
    va_list arguments;

    va_start(arguments, pattern);
    size_t length = format_list(line, sizeof(line), pattern, arguments);
    va_end(arguments);
    line[length] = '\n';
    host_send(MESSAGE_LOG, line, length + 1);
}
