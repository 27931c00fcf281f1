/*
 * Claims: the one measure of what a process needs. Allocation, the page-out daemon and load control
 * all go by it. docs/allocation.md states the rules.
 *
 * A process claims its working set, in frames: that of its D-space, and an equal part of that of
 * the I-space which it shares. A suspended process claims nothing. A process whose working set does
 * not fit in memory claims half of memory. Locked pages are claimed in any case. Nothing here
 * sleeps.
 */
#pragma once

#include "mm/tables/space.h"

/* The spaces that have an awake user, and the sleepers that still have a working set. */
extern struct list claimants;
/* How many processes are awake. */
extern uint32_t awake_processes;
/* Under --alloc proportional, the sum of their sizes, as each was when it last woke or missed. */
extern uint32_t awake_sizes;

/* Returns what the process of D_SPACE claims. */
uint32_t claim_of(const struct space *d_space);
/* Returns what the process of D_SPACE would claim if it were not suspended. */
uint32_t claim_when_admitted(const struct space *d_space);
/* Says whether its working set is over half of memory, lacks pages, and is still growing. */
bool claim_is_outgrowing(const struct space *d_space);
/* Says whether its claim is less than the working set, because the working set may never fit. */
bool claim_is_cut(const struct space *d_space);
/* Returns the frames that the process of D_SPACE holds: its data, and its part of the code. */
uint32_t frames_held_by(const struct space *d_space);

/* Returns the sum of all claims, in which a frame that several processes use counts once. */
uint32_t claims_total(void);

/* Tells whoever watches the run what the process of D_SPACE claims now. */
void claim_report(const struct space *d_space);

/* Brings the sum and the list of claimants up to date, after SPACE's working set has changed. */
void claim_update(struct space *space);
/* Records that the process of D_SPACE has fallen asleep, woken, been suspended or been resumed. */
void claim_set_standing(struct space *d_space, enum standing standing);
/* Makes the process of D_SPACE a user of I_SPACE. The caller releases the I-space that it had. */
void claim_change_i_space(struct space *d_space, struct space *i_space);
/* Records that the process of D_SPACE has missed a page, which is in its working set by now. */
void claim_note_miss(struct space *d_space);
