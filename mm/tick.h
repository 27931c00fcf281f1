/*
 * Virtual time, and what falls due at a tick. A space's virtual time runs while one of its users
 * has the CPU, and at a tenth of real time while all of them sleep. Nothing here sleeps.
 */
#pragma once

#include "mm/tables/space.h"

/* Tells mm/ that the process of D_SPACE has had MILLISECONDS more of the CPU. */
void tick_charge(struct space *d_space, vtime_t milliseconds);
/* From its next tick, a whole period away, the window of SPACE reaches no further back than now. */
void tick_restart_window(struct space *space);
/* Moves the virtual time of sleepers on. NOW is the reading of the kernel's clock. */
void tick_age_sleepers(cycles_t now);
