/* Any bytes as the starting state of `sim`. The last byte picks the options, and file or word. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "paging/study.h"

static const char *const option_sets[] = {
    "--policy all",
    "--policy wsclock --now 4000000000 --tick 2 --latex 1,2w,|,3",
    "--policy all --json --frames 9 1,2,3,4,5,6,7,8,9,10",
    "--policy clock,opt --alloc all --other-cpu 1 A0,B1,A2",
    "--policy lru-matrix --quota A=3,B=2 A0,B1,A2",
    "--policy ws-window --table two-level --tlb 2 1,2,3",
    "--r-bits 0110,1010",
};

static void run(char **arguments)
{
    size_t count;
    char **words = arguments_split(text("--start STATE %s", arguments[0]), " ", &count);

    words[1] = arguments[1];
    sim_command(words);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;

    size_t choice = data[size - 1] % (2 * ARRAY_SIZE(option_sets));
    char *word = strndup((const char *)data, size - 1), path[32];
    FILE *file = tmpfile();

    if (!word || !file || fwrite(data, 1, size - 1, file) != size - 1 || fseek(file, 0, SEEK_SET))
        abort();
    snprintf(path, sizeof(path), "/dev/fd/%d", fileno(file));

    /* A word with a slash would name one of the host's files. */
    char *arguments[] = {(char *)option_sets[choice / 2],
                         choice % 2 || strchr(word, '/') ? path : word};

    memory_limit = 256 << 20;

    int status = run_command(run, arguments);

    fclose(file);
    free(word);
    if (status != EXIT_SUCCESS && status != EXIT_REFUSED)
        abort();
    return 0;
}
