/* Sends messages and events over the two virtio consoles, or text to the serial port. */
#include "kernel/host.h"

#include "arch/pc.h"
#include "arch/virtio.h"
#include "kernel/clock.h"
#include "lib/format.h"
#include "lib/string.h"
#include "mm/event.h"

enum { MESSAGE_CONSOLE, EVENT_CONSOLE };

static bool has_launcher;
static char outbox[8 * PAGE_SIZE];
static uint32_t outbox_size;

void host_init(void)
{
    serial_init();
    has_launcher = virtio_init();
}

void host_send_events(const void *events, uint32_t size)
{
    if (has_launcher)
        virtio_send(EVENT_CONSOLE, events, size);
}

/* Events go first, so that whoever watches both sees cause before effect. */
static void flush(void)
{
    event_flush();
    virtio_send(MESSAGE_CONSOLE, outbox, outbox_size);
    outbox_size = 0;
}

static void post(const void *bytes, uint32_t size)
{
    if (size > sizeof(outbox) - outbox_size)
        flush();
    memcpy(outbox + outbox_size, bytes, size);
    outbox_size += size;
}

static void show(const char *text, uint32_t size)
{
    for (uint32_t i = 0; i < size; i++) {
        if (text[i] == '\n')
            serial_put('\r');
        serial_put(text[i]);
    }
}

void host_send(enum message_kind kind, const void *bytes, uint32_t size)
{
    uint32_t header[] = {kind, size};

    if (has_launcher) {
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
    static uint32_t count;
    cycles_t asked_at = clock_now();

    if (!has_launcher)
        return 0;
    host_send(MESSAGE_INPUT_WANTED, &size, sizeof(size));
    virtio_receive(MESSAGE_CONSOLE, &count, sizeof(count));
    virtio_receive(MESSAGE_CONSOLE, buffer, count);
    clock_rewind_to(asked_at);
    return count;
}

noreturn void host_end(uint32_t status)
{
    host_send(MESSAGE_END, &status, sizeof(status));
    /* With no launcher to pass it on, a complaint must stay on the screen. */
    while (!has_launcher && (status == STATUS_REFUSED || status == STATUS_PANIC))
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
