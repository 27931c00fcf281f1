/*
 * A fault may need a page table when the kernel's heap is empty. The process that faults may not be
 * the one that used the heap up, so the kernel kills the process with the most page tables.
 */
#pragma once

#include <stdbool.h>

/*
 * Kills the process with the most page tables, sleeps for up to 10 s until memory is freed, and
 * returns true. Returns false at once if that is the current process, or if the current process is
 * dying already.
 */
bool out_of_memory_kill(void);
