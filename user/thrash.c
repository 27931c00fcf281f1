/* thrash [PAGES [MS]]: modifies PAGES pages in a cycle, for MS of CPU. */
#include "user/common/cycle.h"

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "thrash [PAGES=150 [MS=1000]]");
    uint32_t pages = arguments_number(&arguments, 150, 1, MOST_PAGES);
    uint32_t ms = arguments_number(&arguments, DEFAULT_MS, 0, MOST_MS);

    arguments_end(&arguments);
    uint32_t visits = steps_in(ms, (uint64_t)pages * (FILL_COST + CHECK_COST), VISIT_COST);
    struct cycle cycle = cycle_create(pages);

    cycle_visit(&cycle, visits);
    cycle_check(&cycle);
    printf("thrash: %u page%s, filled and checked with %u visit%s between, data intact\n", pages,
           plural(pages), visits, plural(visits));
    return 0;
}
