/* Panics that know better than panic() where the kernel was. */
#pragma once

#include "arch/paging.h"
#include "lib/panic.h"

/* The backtrace starts at EIP, whose function has FRAME for its frame pointer. */
noreturn void panic_at(linear_t eip, linear_t frame, const char *message);
/* Is the code at EIP, or any of its callers from FRAME up, part of mm/policy/? */
bool backtrace_has_policy(linear_t eip, linear_t frame);
