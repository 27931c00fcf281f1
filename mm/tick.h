/*
 * Virtual time, and what falls due at a tick. A space's virtual time runs while one of its users
 * has the CPU, and at a tenth of real time while all of them sleep. Nothing here sleeps.
 */
#pragma once

#include "mm/tables/space.h"

/* Tells mm/ that the process of D_SPACE has had MILLISECONDS more of the CPU. */
void tick_charge(struct space *d_space, vtime_t milliseconds);
/* Moves the virtual time of SPACE on, until every page has left its working set. */
void tick_empty_working_set(struct space *space);
/* Moves the virtual time of sleepers on. NOW is the reading of the kernel's clock. */
void tick_age_sleepers(cycles_t now);
