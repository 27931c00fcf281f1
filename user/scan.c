/* scan [PAGES [ROUNDS]] [read]: modifies, or only reads, each page in order. */
#include "user/common/cycle.h"

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "scan [PAGES=600 [ROUNDS=3]] [read]");
    bool only_reads = argc > 1 && strcmp(argv[argc - 1], "read") == 0;

    if (only_reads)
        argv[argc - 1] = NULL;
    uint32_t pages = arguments_number(&arguments, 600, 1, MOST_PAGES);
    uint32_t rounds = arguments_number(&arguments, 3, 1, UINT32_MAX);

    arguments_end(&arguments);
    struct cycle cycle = cycle_create(pages);

    for (uint32_t round = 0; round < rounds; round++) {
        if (only_reads)
            cycle_check(&cycle);
        else
            cycle_visit(&cycle, pages);
    }
    if (!only_reads)
        cycle_check(&cycle);
    printf("scan: %u page%s %s %u time%s, data intact\n", pages, plural(pages),
           only_reads ? "read" : "modified", rounds, plural(rounds));
    return 0;
}
