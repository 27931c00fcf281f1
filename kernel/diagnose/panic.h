/*
 * Backtraces, for callers that know where a trap stopped the kernel. lib/panic.h declares the
 * ordinary panic. Nothing here sleeps.
 */
#pragma once

#include "arch/paging.h"
#include "lib/panic.h"

/*
 * Prints MESSAGE and a backtrace, and stops the machine. The backtrace starts at the instruction
 * EIP, whose function has the frame pointer EBP. If EIP is 0, it starts at that function's caller.
 */
noreturn void panic_at(linear_t eip, linear_t ebp, const char *message);
/* Says whether the instruction EIP, or any caller that EBP leads to, is part of a policy. */
bool backtrace_has_policy(linear_t eip, linear_t ebp);
