/* Any bytes as a string or trace, through `sim`. The last byte picks the options. */
#include <stdlib.h>

#include "paging/study.h"

static const char *const option_sets[] = {
    "--policy wsclock --tick 3 --json",
    "--policy fifo,opt,pff --frames 1,2 --csv",
    "--policy aging --latex",
    "--page-size 100 --policy ws-window --markdown",
    "--page-size 1K,4K --memory 16K --tlb 2 --table inverted,multi-level --address-bits 64",
    "--radix 16 --numa interleaved --placement coloured --cache 8K --threads",
    "--input address-first --pid 0",
    "--input csv",
    "--input string --plot-data /dev/null --steps /dev/null --policy two-hand",
    "--columns pid,page,write",
    "--columns=-,access,address,size --skip 1",
    "--input dinero",
    "--radix 2 --pid 1",
    "--policy clock,opt,sieve --alloc all --other-cpu 2 --ties lru --tick 2 --dirty",
    "--r-bits --policy aging,lru-matrix",
};

static void run(char **options)
{
    size_t count;

    sim_command(arguments_split(text("%s -", *options), " ", &count));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;

    char *options = (char *)option_sets[data[size - 1] % ARRAY_SIZE(option_sets)];
    FILE *real_input = stdin;

    memory_limit = 256 << 20;
    stdin = fmemopen((void *)data, size - 1, "r");

    int status = run_command(run, &options);

    fclose(stdin);
    stdin = real_input;
    if (status != EXIT_SUCCESS && status != EXIT_REFUSED)
        abort();
    return 0;
}
