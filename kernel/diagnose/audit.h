/*
 * The option --check, which makes the kernel verify the rules that mm/check.c lists. A check takes
 * no time on the kernel's clock. Nothing here sleeps.
 */
#pragma once

/* Verifies the memory manager's rules, and panics if one is broken. */
void audit_memory(void);
/* Counts one page fault, and calls audit_memory after every `check-every` faults. */
void audit_if_due(void);
