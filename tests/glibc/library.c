/* library PART: what an ordinary C program expects of its library. It needs `data`. */
#include <assert.h>
#include <fenv.h>
#include <math.h>
#include <setjmp.h>
#include <time.h>

#include "tests/glibc/report.h"

static int compare(const void *one, const void *other)
{
    return *(const int *)one - *(const int *)other;
}

static void sorting(void)
{
    enum { COUNT = 40000 };
    int *numbers = NULL;

    for (int i = 0; i < COUNT; i++) {
        if (i % 5000 == 0 && !(numbers = reallocarray(numbers, i + 5000, sizeof(int))))
            abort();
        numbers[i] = rand() % 1000000;
    }
    qsort(numbers, COUNT, sizeof(int), compare);
    for (int i = 0; i < COUNT; i += 997)
        printf("%d\n", numbers[i]);
    free(numbers);
}

static void say_goodbye(void)
{
    puts("goodbye");
}

static void streams(void)
{
    static jmp_buf back;
    char word[20];
    double number;

    atexit(say_goodbye);
    SHOW(scanf("%19s %lf", word, &number));
    printf("%s %g %.15f %.15g %Lg\n", word, number, sin(number), pow(number, 7.5), expl(number));
    SHOW(freopen("data", "r", stdin) == stdin);
    SHOW(fseek(stdin, -5, SEEK_END));
    SHOW(getchar());
    SHOW(ftell(stdin));
    if (!fopen("missing", "r"))
        perror("missing");
    fputs(asctime(gmtime(&(time_t){1000000000})), stdout);
    if (setjmp(back) == 0)
        longjmp(back, 1);
}

static void fail_assertion(void)
{
    assert(getpid() == 0);
}

static void divide_by_zero(void)
{
    volatile long double zero = 0;

    feenableexcept(FE_DIVBYZERO);
    zero = 1 / zero;
    __asm__ volatile("fwait"); /* QEMU raises the exception only here */
}

static void deep_stack(void)
{
    volatile char large[7 << 20];

    for (size_t offset = 0; offset < sizeof(large); offset += 64 * PAGE)
        large[offset] = 1;
    SHOW(large[0]);
}

static void sleep_an_hour(void)
{
    time_t start = time(NULL);

    EXPECT(sleep(3600), 0);
    EXPECT(time(NULL) - start - 3600U <= 1, true);
    EXPECT(clock() < CLOCKS_PER_SEC, true);
}

int main(int argc, char **argv)
{
    static const struct part parts[] = {{"sorting", sorting},       {"streams", streams},
                                        {"abort", abort},           {"assert", fail_assertion},
                                        {"divide", divide_by_zero}, {"stack", deep_stack},
                                        {"hour", sleep_an_hour},    {0}};

    return run_part(parts, argv[argc - 1]);
}
