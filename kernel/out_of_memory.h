/* A fault may need a page table when the kernel has no memory left. Whoever took it should pay. */
#pragma once

#include <stdbool.h>

/* Kills that process, and sleeps until it has gone. False if it is the current one. */
bool out_of_memory_kill(void);
