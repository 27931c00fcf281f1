/*
 * The floating-point registers of the x87 and of SSE. The kernel keeps a copy for each process.
 * Nothing here sleeps.
 */
#pragma once

#include <stdint.h>

/* A copy of the registers, in the layout that the CPU itself writes. */
struct fpu_state {
    _Alignas(16) uint8_t bytes[512];
};

/* A new program starts with these registers. */
extern struct fpu_state fpu_initial_state;

/* Turns on the floating-point unit, and SSE if the CPU has it. Fills in fpu_initial_state. */
void fpu_init(void);
/* Copies the registers to STATE, and leaves them as they were. */
void fpu_save(struct fpu_state *state);
/* Loads the registers from STATE. */
void fpu_restore(const struct fpu_state *state);
