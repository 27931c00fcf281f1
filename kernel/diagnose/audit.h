/*
 * The option --check, which makes the kernel verify the rules that mm/check.c lists, and two more
 * at a fork. A check takes no time on the kernel's clock. Nothing here sleeps.
 */
#pragma once

/* Verifies the memory manager's rules, and panics if one is broken. */
void audit_memory(void);
/* Counts one page fault, and calls audit_memory after every `check-every` faults. */
void audit_if_due(void);
/*
 * The current process has forked. Panics if it can still write to a page that it now shares. The
 * first fork of a run is verified even without --check, because a mistake there damages the shell.
 */
void audit_fork(void);
/* Under --check, verifies the rules a last time, and tells the launcher how often they held. */
void audit_finish(void);
