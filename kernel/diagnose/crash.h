/*
 * What follows a trap that cannot be put right. If a program caused it, the program's handler for
 * that signal runs. If it has none, the kernel prints what the program did and kills it. If the
 * kernel caused it, the kernel panics.
 */
#pragma once

#include "arch/trap.h"
#include "mm/fault.h"

/*
 * Deals with a page fault at ADDRESS that failed with RESULT, usually by killing the current
 * process. If a system call was given a bad pointer, the copy fails instead, and the call with it.
 * If the kernel is out of memory, another process may be killed; only then does this sleep.
 */
void crash_on_page_fault(struct trap_frame *frame, linear_t address, enum fault_result result);
/*
 * Says whether OFFSET is an address of code. If it is, logs why the access that VERB names must
 * fail here, although Linux would allow it. Does not sleep.
 */
bool crash_warn_if_code(const char *verb, user_t offset, bool writing);
/* Deals with any exception other than a page fault, usually by killing. Does not sleep. */
void crash_on_exception(const struct trap_frame *frame);
/* Panics, because the kernel's own code has caused the exception in FRAME. */
noreturn void crash_kernel(const struct trap_frame *frame);
