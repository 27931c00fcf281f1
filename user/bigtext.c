/* bigtext [MS]: runs 40 pages of code, which copies share. */
#include "user/common/long_sum.h"
#include "user/common/workload.h"

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "bigtext [MS=200]");
    uint32_t ms = arguments_number(&arguments, 200, 0, MOST_MS);

    arguments_end(&arguments);
    uint32_t passes = MAX(steps_in(ms, 0, ADDITIONS), 1);

    for (uint32_t pass = 0; pass < passes; pass++) {
        uint32_t sum = add_terms();

        if (sum != SUM_OF_TERMS)
            fail(STATUS_WRONG_DATA, "pid %d: wrong code: its sum is %u, expected %u\n", getpid(),
                 sum, SUM_OF_TERMS);
    }
    printf("bigtext: %u pass%s through %u pages of code, sums right\n", passes,
           passes == 1 ? "" : "es", TEXT_PAGES);
    return 0;
}
