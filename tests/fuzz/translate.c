/* Any bytes as the arguments of `translate`, with spaces between them. */
#include <stdlib.h>
#include <string.h>

#include "translate/translate.h"

static void run(char **line)
{
    size_t count;

    translate_command(arguments_split(*line, " ", &count));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *line = strndup((const char *)data, size);
    int status = run_command(run, &line);

    free(line);
    if (status != EXIT_SUCCESS && status != EXIT_REFUSED)
        abort();
    return 0;
}
