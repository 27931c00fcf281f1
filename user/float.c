/* float [MS]: keeps x87 state across pre-emption. */
#include "user/common/workload.h"

/* The x87's rounding modes, in the order of their codes. */
enum rounding { TO_NEAREST, DOWN, UP, TOWARD_ZERO, ROUNDING_MODES };
enum { CONTROL_DEFAULT = 0x037f, CONTROL_ROUNDING_SHIFT = 10 };
enum { STEP_COST = 9, MOST_WHOLE = 1000 };

struct sums {
    int64_t positive, negative;
};

static void set_rounding(enum rounding mode)
{
    uint16_t control = CONTROL_DEFAULT | mode << CONTROL_ROUNDING_SHIFT;

    __asm__ volatile("fldcw %0" : : "m"(control));
}

__attribute__((always_inline)) static inline long double round_in_mode(long double value)
{
    __asm__ volatile("frndint" : "+t"(value));
    return value;
}

/* Adds up TERM and -TERM, rounded. With no call in the loop, all four stay in registers. */
static struct sums add_rounded(long double term, uint32_t ms, uint32_t steps_per_ms)
{
    long double negated = -term, positive = 0, negative = 0;

    for (; ms > 0; ms--) {
        for (uint32_t steps = steps_per_ms; steps > 0; steps--) {
            positive += round_in_mode(term);
            negative += round_in_mode(negated);
        }
    }
    return (struct sums){(int64_t)positive, (int64_t)negative};
}

int main(int argc, char **argv)
{
    static const char *const names[] = {"to nearest", "down", "up", "toward zero"};
    struct arguments arguments = arguments_start(argc, argv, "float [MS=200]");
    uint32_t ms = arguments_number(&arguments, 200, 0, MOST_MS);
    uint32_t steps_per_ms = steps_in(1, 0, STEP_COST);
    int pid = getpid(), whole = pid % MOST_WHOLE;
    enum rounding mode = pid % ROUNDING_MODES;

    arguments_end(&arguments);
    set_rounding(mode);

    /* Each mode rounds the pair WHOLE + 3/4 and its negative differently. */
    struct sums sums = add_rounded(whole + 0.75L, ms, steps_per_ms);
    int64_t steps = (int64_t)ms * steps_per_ms;
    struct sums expected = {steps * (whole + (mode == TO_NEAREST || mode == UP)),
                            -steps * (whole + (mode == TO_NEAREST || mode == DOWN))};

    if (sums.positive != expected.positive || sums.negative != expected.negative)
        fail(STATUS_WRONG_DATA, "pid %d: wrong sums: found %lld and %lld, expected %lld and %lld\n",
             pid, sums.positive, sums.negative, expected.positive, expected.negative);
    printf("float: %lld steps rounding %s, sums right\n", steps, names[mode]);
    return 0;
}
