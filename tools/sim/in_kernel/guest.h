/* The booted kernel, by way of `clockhand run`. */
#pragma once

#include "paging/study.h"

/* Starts user/replay.c on what has been written to SCRIPT, with room for FRAMES and PAGES. */
void guest_start(const struct study *study, FILE *script, uint32_t frames, uint32_t pages);
/* Reads the program's output. Like those below, this ends the command if the guest has failed. */
void guest_read(void *bytes, size_t size);
/* Waits for the machine to stop. */
void guest_finish(void);
_Noreturn void guest_fail(const char *problem);
