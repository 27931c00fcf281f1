/* bigtext [MS]: runs 40 pages of code, which copies share. */
#include "user/common/workload.h"

/* Adding a constant to EAX takes 5 bytes, unless the constant fits in one. */
enum { TEXT_PAGES = 40, ADDITIONS = TEXT_PAGES * PAGE_SIZE / 5, FIRST_TERM = 1000 };

/* Adds up consecutive numbers, with an instruction for each, so no two pages are alike. */
static uint32_t add_terms(void)
{
    uint32_t sum = 0;

    __asm__ volatile(".set .Lterm, %c1\n"
                     ".rept %c2\n"
                     "    addl $(.Lterm), %0\n"
                     "    .set .Lterm, .Lterm + 1\n"
                     ".endr"
                     : "+a"(sum)
                     : "i"(FIRST_TERM), "i"(ADDITIONS));
    return sum;
}

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "bigtext [MS=200]");
    uint32_t ms = arguments_number(&arguments, 200, 0, MOST_MS);

    arguments_end(&arguments);
    uint32_t passes = MAX(steps_in(ms, 0, ADDITIONS), 1);
    uint32_t expected = ADDITIONS * FIRST_TERM + ADDITIONS * (ADDITIONS - 1) / 2;

    for (uint32_t pass = 0; pass < passes; pass++) {
        uint32_t sum = add_terms();

        if (sum != expected)
            fail(STATUS_WRONG_DATA, "pid %d: wrong code: its sum is %u, expected %u\n", getpid(),
                 sum, expected);
    }
    printf("bigtext: %u pass%s through %u pages of code, sums right\n", passes,
           passes == 1 ? "" : "es", TEXT_PAGES);
    return 0;
}
