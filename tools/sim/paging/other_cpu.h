/* --other-cpu: a second CPU that goes on using pages, and so setting R, while the hand moves. */
#pragma once

#include "paging/machine.h"

/* After so many turns of the hand the other CPU is stopped, since the search may never end. */
enum { OTHER_CPU_MOST_TURNS = 32 };

struct other_cpu *other_cpu_new(struct machine *machine);
/* The hand has passed a page. The other CPU makes its references. */
void other_cpu_run(struct other_cpu *cpu) __attribute__((cold, noinline));
/* The policy has named a victim. */
void other_cpu_end_search(struct other_cpu *cpu);
void other_cpu_report(const struct other_cpu *cpu, double *figures);
