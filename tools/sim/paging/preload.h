/* Puts a starting state into a machine, so that its policy sees what would have led to it. */
#pragma once

#include "paging/machine.h"

/* Loads the pages of the run's starting state into MACHINE, which is empty. They are no faults. */
void preload(struct machine *machine);
/* Moves PAGE, which has just filled an empty frame, to that frame's place on SET's ring. */
void preload_keep_ring_in_order(struct machine *machine, struct resident_set *set,
                                struct page *page);
