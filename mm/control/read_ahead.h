/* Reading pages before any fault on them: clustering, and prepaging. */
#pragma once

#include "mm/tables/region.h"

/*
 * Starts to read, on BATCH, up to MOST of the pages around ADDRESS that are on the disk. Returns
 * how many. If BATCH is NULL it only counts them. Does not sleep.
 */
uint32_t read_ahead_cluster(struct space *space, const struct region *region, linear_t address,
                            uint32_t most, struct list *batch);

/* Reads back as much of a resumed process's working set as it claims, code first. May sleep. */
void read_ahead_working_set(struct space *d_space);
