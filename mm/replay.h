/*
 * Replay, for `sim --kernel`: a D-space gets a resident set with a policy and a clock of its own,
 * which moves by references. Faults on it take the ordinary path. One D-space replays at a time.
 * Nothing here sleeps. The functions that return an int give 0 or a negated error.
 */
#pragma once

#include "lib/replay.h"
#include "mm/tables/space.h"

/* Pins what D_SPACE has resident, and leaves every page that comes after to PLAN. */
int replay_begin(struct space *d_space, const struct replay_plan *plan);

/*
 * Says whether D_SPACE is replaying, and has kept to the rules: it reported each page that it
 * faulted on, and lost none but the policy's victims. The calls below need this to be true.
 */
bool replay_is_sound(const struct space *d_space);

/* Moves time on, for a reference whose page is next used at NEXT_USE. */
void replay_announce(vtime_t next_use);
/* Tells the policy of the reference to ADDRESS, if the hardware's R bit bears it out. */
int replay_report(linear_t address);
/* Tells the policy of a tick. */
void replay_tick(void);
/* Describes the resident set in STATE. */
void replay_look(struct replay_state *state);
