/*
 * floats ROUNDING: keeps sums in x87 and SSE registers, and a count in thread-local storage, while
 * it pages; then a child goes on. Each ROUNDING, from 0 to 3, gives other sums.
 * floats [exec]: shows the rounding that a program starts with, or that it has after an exec.
 */
#include <fenv.h>
#include <xmmintrin.h>

#include "tests/glibc/report.h"

enum { PAGES = 40, PER_PAGE = PAGE / sizeof(float), STEPS = 150000 };

static float table[PAGES][PER_PAGE];
static _Thread_local volatile unsigned count;

__attribute__((target("sse"))) static void add_up(int seed)
{
    __m128 vector = _mm_setzero_ps();
    long double sum = 0;

    for (int step = 1; step <= STEPS; step++) {
        float *cell = &table[step / 1000 % PAGES][step % PER_PAGE];

        sum += 1.0L / (step + seed) + *cell;
        vector = _mm_add_ps(vector, _mm_div_ps(_mm_set_ps(1, 3, 5, 7), _mm_set1_ps(step)));
        *cell = sum / step;
        count += seed + 1;
    }
    printf("%d: %La %a %a %u\n", seed, sum, vector[0], vector[3], count);
}

__attribute__((target("sse"))) static void show_modes(void)
{
    printf("x87 %#x, SSE %#x\n", fegetround(), _mm_getcsr() & ~_MM_EXCEPT_MASK);
}

int main(int argc, char **argv)
{
    static const int roundings[] = {FE_TONEAREST, FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO};

    if (argc == 1) {
        show_modes();
        return 0;
    }
    if (strcmp(argv[1], "exec") == 0) {
        fesetround(FE_UPWARD);
        return execl(argv[0], argv[0], NULL);
    }
    int seed = argv[1][0] % 4;

    fesetround(roundings[seed]);
    add_up(seed);
    pid_t child = flush_and_fork();

    if (child != 0)
        return wait_for(child);
    add_up(seed);
    return 0;
}
