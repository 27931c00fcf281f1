/* The PC's plain devices: interrupt controller, timer, serial port and off switch. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdnoreturn.h>

enum irq { IRQ_TIMER = 0, IRQ_KEYBOARD = 1, IRQ_SERIAL = 4 };

/* Starts with every line masked. An interrupt needs no acknowledgement. */
void irq_init(void);
void irq_enable(enum irq line);
bool irq_is_pending(enum irq line);

/* Interrupts each millisecond, counted from now. */
void timer_start(void);
/* Interrupts once more, at once, and then no longer. */
void timer_stop(void);
/* Counts the CPU's cycles in a millisecond. Takes 50 ms. */
uint32_t timer_calibrate(void);

void serial_init(void);
void serial_put(char character);
/* The next character received, or -1. */
int serial_get(void);

/* Ends an emulator, and halts a real machine. */
noreturn void pc_power_off(void);
