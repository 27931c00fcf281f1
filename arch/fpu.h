/* The x87 and SSE registers, which the kernel keeps for each process. */
#pragma once

#include <stdint.h>

struct fpu_state {
    _Alignas(16) uint8_t bytes[512];
};

/* What a new program starts with. */
extern struct fpu_state fpu_initial_state;

void fpu_init(void);
/* Leaves the registers as they were. */
void fpu_save(struct fpu_state *state);
void fpu_restore(const struct fpu_state *state);
