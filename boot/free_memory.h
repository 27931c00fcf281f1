/* Builds the list of free memory in a boot_info. No two of its ranges overlap or touch. */
#pragma once

#include "arch/boot_info.h"

/* Adds the whole pages among LENGTH bytes at START, as far as the kernel can map them. */
void free_memory_add(struct boot_info *boot, uint64_t start, uint64_t length);
/* Takes every page that holds any of the LENGTH bytes at START out of the list. */
void free_memory_remove(struct boot_info *boot, uint64_t start, uint64_t length);
