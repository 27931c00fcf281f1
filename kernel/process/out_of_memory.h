/* A fault may need a page table when the kernel has no memory left. Whoever took it should pay. */
#pragma once

#include <stdbool.h>

/* Kills that process, and sleeps until memory is freed, up to 10 s. False if it is our own. */
bool out_of_memory_kill(void);
