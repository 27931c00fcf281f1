/* --check. Neither of these sleeps. */
#pragma once

/* Verifies the memory manager's invariants, and panics if one is broken. */
void audit_memory(void);
/* Likewise, if another `check-every` faults have passed. */
void audit_if_due(void);
