/* hotcold [HOT [COLD [MS]]]: spends nine visits in ten on the HOT pages. */
#include "user/common/cycle.h"

enum { HOT_VISITS_PER_COLD = 9 };

int main(int argc, char **argv)
{
    struct arguments arguments =
        arguments_start(argc, argv, "hotcold [HOT=40 [COLD=400 [MS=1000]]]");
    uint32_t hot_pages = arguments_number(&arguments, 40, 1, MOST_PAGES);
    uint32_t cold_pages = arguments_number(&arguments, 400, 1, MOST_PAGES);
    uint32_t ms = arguments_number(&arguments, DEFAULT_MS, 0, MOST_MS);

    arguments_end(&arguments);
    uint32_t steps = steps_in(ms, (uint64_t)(hot_pages + cold_pages) * (FILL_COST + CHECK_COST),
                              (HOT_VISITS_PER_COLD + 1) * VISIT_COST);
    struct cycle cold = cycle_create(cold_pages);
    struct cycle hot = cycle_create(hot_pages);

    for (uint32_t step = 0; step < steps; step++) {
        cycle_visit(&hot, HOT_VISITS_PER_COLD);
        cycle_visit(&cold, 1);
    }
    cycle_check(&hot);
    cycle_check(&cold);
    printf("hotcold: filled, then %u visits to %u hot page%s and %u to %u cold, data intact\n",
           steps * HOT_VISITS_PER_COLD, hot_pages, plural(hot_pages), steps, cold_pages);
    return 0;
}
