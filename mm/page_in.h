/* Bringing pages into memory: at a fault, around it, and ahead of a resumed process. All sleep. */
#pragma once

#include "mm/fault.h"

/*
 * Makes the page at ADDRESS resident for the process of DATA, with others of its cluster. If that
 * is FAULT_HANDLED, it is resident; it is in transit only if another process is reading it.
 */
enum fault_result page_in(struct space *data, const struct region *region, linear_t address);
/* Sleeps until some page in transit has arrived, and returns FAULT_HANDLED, to try again. */
enum fault_result page_in_wait_for_another(void);

/* Prepaging: reads as much of SPACE's working set as the free frames hold, in one request. */
void page_in_working_set(struct space *space);
