/* Drives the 8259 interrupt controllers, the 8254 timer, and the serial and printer ports. */
#include "arch/pc.h"

#include "arch/trap.h"
#include "arch/x86.h"

/*
 * A wait for a device is counted in polls, because the timer may be the device that is broken. This
 * many polls take about half a minute on a real PC, and over 50 ms even at one instruction a
 * nanosecond.
 */
enum { MOST_POLLS = 20000000 };
enum { NO_DEVICE = 0xff }; /* A port with no device behind it reads as this. */

enum { PIC_MASTER = 0x20, PIC_SLAVE = 0xa0, PIC_DATA = 1 };
enum { PIC_START = 0x11, PIC_8086_AUTO_ACKNOWLEDGE = 0x03, PIC_CASCADE_LINE = 2 };

/* Sends one controller its four words of set-up, and then turns all its lines off. */
static void pic_init(uint16_t port, uint8_t first_vector, uint8_t cascade)
{
    port_write8(port, PIC_START);
    port_write8(port + PIC_DATA, first_vector);
    port_write8(port + PIC_DATA, cascade);
    port_write8(port + PIC_DATA, PIC_8086_AUTO_ACKNOWLEDGE);
    port_write8(port + PIC_DATA, 0xff);
}

void irq_init(void)
{
    pic_init(PIC_MASTER, TRAP_FIRST_IRQ, 1 << PIC_CASCADE_LINE);
    pic_init(PIC_SLAVE, TRAP_FIRST_IRQ + 8, PIC_CASCADE_LINE);
}

void irq_enable(enum irq line)
{
    port_write8(PIC_MASTER + PIC_DATA, port_read8(PIC_MASTER + PIC_DATA) & ~(1 << line));
}

bool irq_wait_until_pending(enum irq line)
{
    for (uint32_t polls = 0; polls < MOST_POLLS; polls++)
        if (port_read8(PIC_MASTER) & 1 << line)
            return true;
    return false;
}

enum { PIT_COUNTER = 0x40, PIT_COMMAND = 0x43, PIT_HERTZ = 1193182 };
enum { PIT_ONCE = 0x30, PIT_PERIODIC = 0x34, PIT_READ_STATUS = 0xe2, PIT_FIRED = 0x80 };

/* Starts the timer in MODE. It counts down from COUNT, PIT_HERTZ times a second. */
static void pit_set(uint8_t mode, uint16_t count)
{
    port_write8(PIT_COMMAND, mode);
    port_write8(PIT_COUNTER, count);
    port_write8(PIT_COUNTER, count >> 8);
}

/*
 * QEMU applies a new mode at once to the old count. With the tiny count that timer_stop leaves, it
 * could fire so often that the CPU never got as far as the new count. So the count changes first.
 */
void timer_start(void)
{
    pit_set(PIT_ONCE, PIT_HERTZ / 1000);
    pit_set(PIT_PERIODIC, PIT_HERTZ / 1000);
}

void timer_stop(void)
{
    pit_set(PIT_ONCE, 2);
}

/* Waits until a count that began with PIT_ONCE has run out. Returns false if it never does. */
static bool pit_wait(void)
{
    for (uint32_t polls = 0; polls < MOST_POLLS; polls++) {
        port_write8(PIT_COMMAND, PIT_READ_STATUS);
        uint8_t status = port_read8(PIT_COUNTER);

        if (status & PIT_FIRED)
            return status != NO_DEVICE;
    }
    return false;
}

uint32_t timer_calibrate(void)
{
    enum { MILLISECONDS = 50 };

    pit_set(PIT_ONCE, PIT_HERTZ * MILLISECONDS / 1000);
    uint64_t start = cpu_cycles();

    return pit_wait() ? (cpu_cycles() - start) / MILLISECONDS : 0;
}

enum { UART_DATA, UART_INTERRUPTS, UART_FIFO, UART_LINE, UART_MODEM, UART_STATUS };
enum { LINE_SET_SPEED = 0x80, LINE_8_BITS = 0x03, MODEM_READY_WITH_IRQ = 0x0b };
enum { STATUS_RECEIVED = 0x01, STATUS_SENT = 0x40, INTERRUPT_ON_INPUT = 1 };

void serial_init(enum serial_port port)
{
    port_write8(port + UART_LINE, LINE_SET_SPEED);
    port_write16(port + UART_DATA, 1); /* A divisor of 1 gives 115,200 bits a second. */
    port_write8(port + UART_LINE, LINE_8_BITS);
    port_write8(port + UART_MODEM, MODEM_READY_WITH_IRQ);
    port_write8(port + UART_INTERRUPTS, INTERRUPT_ON_INPUT);
}

void serial_put(enum serial_port port, char character)
{
    /* While this is set, no character is waited for. It clears when the port sends again. */
    static bool is_stuck;
    uint32_t polls_left = is_stuck ? 1 : MOST_POLLS;

    port_write8(port + UART_DATA, character);
    do
        is_stuck = !(port_read8(port + UART_STATUS) & STATUS_SENT);
    while (is_stuck && --polls_left > 0);
}

int serial_get(enum serial_port port)
{
    uint8_t status = port_read8(port + UART_STATUS);

    return status != NO_DEVICE && (status & STATUS_RECEIVED) ? port_read8(port + UART_DATA) : -1;
}

enum { PRINTER_FIRST = 0x378, PRINTER_SECOND = 0x278, PRINTER_CONTROL = 2 };
enum { PRINTER_SELECTED = 0x0c, PRINTER_STROBE = 0x01 };

void printer_send(uint32_t printer, const void *data, uint32_t size)
{
    uint16_t port = printer == 0 ? PRINTER_FIRST : PRINTER_SECOND;

    for (const uint8_t *byte = data; size-- > 0; byte++) {
        port_write8(port, *byte);
        port_write8(port + PRINTER_CONTROL, PRINTER_SELECTED);
        port_write8(port + PRINTER_CONTROL, PRINTER_SELECTED | PRINTER_STROBE);
    }
}

void pc_restart_watchdog(void)
{
    enum { IB700_START = 0x443, IB700_TWO_SECONDS = 14 };

    port_write8(IB700_START, IB700_TWO_SECONDS);
}

noreturn void pc_power_off(void)
{
    enum { QEMU_EXIT_PORT = 0xf4, BOCHS_EXIT_PORT = 0x8900 };
    enum { QEMU_POWER_PORT = 0x604, POWER_OFF = 0x2000 };

    port_write8(QEMU_EXIT_PORT, 0);
    for (const char *word = "Shutdown"; *word; word++)
        port_write8(BOCHS_EXIT_PORT, *word);
    /* A plain QEMU has no exit port, but has ACPI's switch. A real PC's may be anywhere. */
    if (cpu_is_virtual())
        port_write16(QEMU_POWER_PORT, POWER_OFF);
    for (;;)
        cpu_halt();
}
