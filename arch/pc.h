/*
 * The PC's simple devices: the interrupt controller, the timer, the serial and printer ports, and
 * the off switch. Nothing here sleeps. A function that waits keeps the CPU while it waits.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdnoreturn.h>

/* These are the interrupt lines that the kernel uses. */
enum irq { IRQ_TIMER = 0, IRQ_KEYBOARD = 1, IRQ_SERIAL = 4 };

/* Starts the interrupt controller with every line off. No interrupt needs to be acknowledged. */
void irq_init(void);
/* Lets the device on LINE interrupt. */
void irq_enable(enum irq line);
/* Waits for LINE's interrupt, without taking it. Returns false if it does not come. */
bool irq_wait_until_pending(enum irq line);

/* Makes the timer interrupt once in each millisecond, counted from now. */
void timer_start(void);
/* Makes the timer interrupt one last time, at once. */
void timer_stop(void);
/* Returns the CPU's cycles in a millisecond, or 0 if the timer does not run. This takes 50 ms. */
uint32_t timer_calibrate(void);

enum serial_port { SERIAL_TERMINAL = 0x3f8, SERIAL_LAUNCHER = 0x2f8 };

/* Sets the speed and format of PORT, and makes it interrupt when a character arrives. */
void serial_init(enum serial_port port);
/* Sends CHARACTER, and waits until it has left. If the port is stuck, the character is lost. */
void serial_put(enum serial_port port, char character);
/* Returns the next character that PORT has received, or -1 if there is none. */
int serial_get(enum serial_port port);

/* Sends SIZE bytes to printer 0 or 1. It never waits, so only an emulated printer can keep up. */
void printer_send(uint32_t printer, const void *data, uint32_t size);

/*
 * Sets QEMU's ib700 watchdog to expire in two seconds. This must not be called on a real PC, where
 * another device may have that port.
 */
void pc_restart_watchdog(void);

/* Makes an emulator exit, or halts a real machine. */
noreturn void pc_power_off(void);
