/* Names a policy that crashes or hangs, at no cost to one that does neither. */
#pragma once

#include "mm/policy/policy.h"

/* Installs the signal handlers, and starts a watchdog on processor time. */
void guard_start(void);
/* Until guard_leave, SET's policy is to blame for a crash, or if SET's time stands still. */
void guard_enter(const struct resident_set *set);
void guard_leave(void);
/* Ends the program with "the policy NAME " and MISDEED. Safe in a signal handler. */
_Noreturn void guard_blame(const char *misdeed);
