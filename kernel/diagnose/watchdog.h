/*
 * Catches a policy that never returns. The kernel runs with interrupts off, so that takes a
 * watchdog, which sends a non-maskable interrupt unless the timer's tick feeds it.
 */
#pragma once

#include "arch/trap.h"

void watchdog_feed(void);
/* Its interrupt. Returns if the kernel is merely busy, or idle. */
void watchdog_interrupt(const struct trap_frame *frame);
