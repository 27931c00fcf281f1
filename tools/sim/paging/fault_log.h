/* --steps: a line of JSON about each fault. docs/sim.md lists the keys. */
#pragma once

#include "paging/machine.h"

enum visit { VISIT_PASSED = 1 << 0, VISIT_CLEARED = 1 << 1, VISIT_WROTE = 1 << 2 };

struct fault_log *fault_log_new(struct machine *machine);
void fault_log_begin(struct fault_log *log, struct reference reference);
/* Call it before the page's bits change. */
void fault_log_visit(struct fault_log *log, const struct page *page, enum visit visit)
    __attribute__((cold, noinline));
void fault_log_victim(struct fault_log *log, const struct page *victim);
void fault_log_end(struct fault_log *log, const struct page *loaded);
