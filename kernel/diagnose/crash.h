/* What follows a trap that cannot be made good: a program is told what it did, and killed. */
#pragma once

#include "arch/trap.h"
#include "mm/fault.h"

/* If the kernel faulted on a program's behalf, the copy fails instead, and the call with it. */
void crash_on_page_fault(struct trap_frame *frame, linear_t address, enum fault_result result);
/* For a call that Linux would allow. If OFFSET is an address of code, says why it must fail. */
bool crash_warn_if_code(const char *verb, user_t offset, bool writing);
void crash_on_exception(const struct trap_frame *frame);
/* The kernel itself has trapped. */
noreturn void crash_kernel(const struct trap_frame *frame);
