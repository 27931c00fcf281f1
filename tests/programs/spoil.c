/* spoil bit|stale|moved visit|check: damages a workload's page as a bad kernel might. */
#include "user/common/cycle.h"

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "spoil bit|stale|moved visit|check");
    struct cycle cycle = cycle_create(3);
    volatile uint32_t *word = &cycle.pages[1].words[PAGE_WORDS - 1];
    uint32_t stale = *word;

    cycle_visit(&cycle, cycle.count);
    if (arguments_take(&arguments, "bit"))
        *word ^= 1;
    else if (arguments_take(&arguments, "stale"))
        *word = stale;
    else if (arguments_take(&arguments, "moved"))
        cycle.pages[1] = cycle.pages[2];
    if (arguments_take(&arguments, "visit"))
        cycle_visit(&cycle, cycle.count);
    else
        cycle_check(&cycle);
    return 0;
}
