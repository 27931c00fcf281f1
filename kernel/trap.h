/* The border between a program and the kernel. */
#pragma once

#include "kernel/schedule/process.h"

extern cycles_t total_user_time;

/* The last thing that the kernel does before a program runs on. May sleep, or not return. */
void trap_before_user_mode(void);
