/*
 * The floating-point registers of the x87 and of SSE. The kernel keeps a copy for each process.
 * Nothing here sleeps.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A copy of the registers, in the layout that the CPU itself writes. */
struct fpu_state {
    _Alignas(16) uint8_t bytes[512];
};

/* The registers as a signal handler sees them. This is Linux's struct _fpstate. */
struct fpu_record {
    uint32_t x87[27]; /* The instruction fnsave writes this part. */
    uint16_t status;
    uint16_t lacks_sse;    /* All bits are set if the CPU has no SSE, and else none. */
    struct fpu_state rest; /* This part is there for the registers of SSE. */
};

/* These are the exceptions, as bits of the x87's status word and of SSE's register MXCSR. */
enum {
    FPU_INVALID = 1,
    FPU_DENORMAL = 2,
    FPU_DIVIDE = 4,
    FPU_OVERFLOW = 8,
    FPU_UNDERFLOW = 16,
    FPU_INEXACT = 32,
};

/* A new program starts with these registers. */
extern struct fpu_state fpu_initial_state;

/* Turns on the floating-point unit, and SSE if the CPU has it. Fills in fpu_initial_state. */
void fpu_init(void);
/* Copies the registers to STATE, and leaves them as they were. */
void fpu_save(struct fpu_state *state);
/* Loads the registers from STATE. */
void fpu_restore(const struct fpu_state *state);
/* Copies the registers to RECORD, and leaves them as they were. */
void fpu_write_record(struct fpu_record *record);
/* Loads the registers from RECORD, which may hold anything. Clears the bits that the CPU refuses.
 */
void fpu_load_record(struct fpu_record *record);
/* Returns the exceptions that have happened and are not masked, in SSE or else in the x87. */
uint32_t fpu_exceptions(bool of_sse);
