/*
 * Catches a policy that never returns. The kernel runs with interrupts off, so the timer cannot
 * notice that. The watchdog is a device that sends a non-maskable interrupt unless it is fed in
 * time, and the timer's interrupt feeds it. Nothing here sleeps.
 */
#pragma once

#include "arch/trap.h"

/* Tells the watchdog that the kernel is alive, and starts its countdown again. */
void watchdog_feed(void);
/* Handles the watchdog's interrupt. Panics if a policy is stuck, and otherwise returns. */
void watchdog_interrupt(const struct trap_frame *frame);
