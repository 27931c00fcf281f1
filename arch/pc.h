/* The PC's plain devices: interrupt controller, timer, serial and printer ports, off switch. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdnoreturn.h>

enum irq { IRQ_TIMER = 0, IRQ_KEYBOARD = 1, IRQ_SERIAL = 4 };

/* Starts with every line masked. An interrupt needs no acknowledgement. */
void irq_init(void);
void irq_enable(enum irq line);
/* Waits for LINE's interrupt, without taking it. Returns false if it does not come. */
bool irq_wait_until_pending(enum irq line);

/* Interrupts each millisecond, counted from now. */
void timer_start(void);
/* Interrupts once more, at once, and then no longer. */
void timer_stop(void);
/* Counts the CPU's cycles in a millisecond. Takes 50 ms. Returns 0 if the timer does not run. */
uint32_t timer_calibrate(void);

enum serial_port { SERIAL_TERMINAL = 0x3f8, SERIAL_LAUNCHER = 0x2f8 };

void serial_init(enum serial_port port);
/* Waits until CHARACTER has left. If the port is stuck, the character is lost. */
void serial_put(enum serial_port port, char character);
/* The next character received, or -1. */
int serial_get(enum serial_port port);

/* To printer 0 or 1. It never waits, as only an emulated printer can bear. */
void printer_send(uint32_t printer, const void *data, uint32_t size);

/* QEMU's ib700 watchdog will expire in two seconds. On a real PC its port may be another's. */
void pc_restart_watchdog(void);

/* Ends an emulator, and halts a real machine. */
noreturn void pc_power_off(void);
