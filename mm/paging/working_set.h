/*
 * Working sets: the pages that a space has used within tau of its virtual time, whether they are
 * resident or not. They are measured under every policy, because claims are made of them.
 *
 * A page joins the working set as soon as the kernel sees it in use. It leaves at a tick, when
 * the window moves past its last use. Nothing here sleeps.
 */
#pragma once

#include "mm/tables/mapping.h"

/* Looks at a page's R bit. If the bit is set, notes the use and tells the policy of it. */
void mapping_sample_use(struct mapping *mapping);
/* Samples the pages of SET if its policy wants to see each reference, which no hardware shows. */
void working_set_sample_before_choice(struct resident_set *set);

/*
 * Samples every page of SPACE, makes its window start at WINDOW_START, and counts its working set
 * again. Returns how many pages it had to look at.
 */
uint32_t working_set_measure(struct space *space, vtime_t window_start);

/*
 * These two surround the time for which the process of D_SPACE waits for the page of SPACE that has
 * PTE. The page counts in the claim from the start, so that load control knows what is wanted.
 */
void working_set_begin_miss(struct space *d_space, struct space *space, pte_t *pte);
void working_set_end_miss(struct space *d_space, struct space *space);

/* Returns how much the sum of all claims would grow if the process of D_SPACE were resumed. */
uint32_t working_set_frames_to_resume(struct space *d_space);
/*
 * Other processes may have run the program while this one was suspended. This widens the
 * I-space's window until its next tick, so that it holds the code which the process was using.
 */
void working_set_renew_code(struct space *d_space);
