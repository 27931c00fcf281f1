/* Reading pages before any fault on them: for --cluster, and when a process is resumed. */
#pragma once

#include "mm/tables/region.h"

/*
 * Returns how many frames a fault at ADDRESS could use. That is 1, unless clusters are larger: then
 * each neighbour that can come in the same request wants a frame too. Does not sleep.
 */
uint32_t read_ahead_frames_wanted(struct space *space, const struct region *region,
                                  linear_t address);
/*
 * Starts to read those neighbours of ADDRESS, and adds them to IN_TRANSIT. ROOM frames were freed
 * for the fault, and the page at ADDRESS has taken one of them. Does not sleep.
 */
void read_ahead_cluster(struct space *space, const struct region *region, linear_t address,
                        uint32_t room, struct list *in_transit);

/* Reads back as much of a resumed process's working set as it claims, code first. May sleep. */
void read_ahead_working_set(struct space *d_space);
