/* cat [FILE...]: prints files, or its standard input. */
#include "user/common/arguments.h"

static bool print_named(const char *name)
{
    int file = strcmp(name, "-") == 0 ? dup(STDIN_FILENO) : open(name, O_RDONLY);
    int result = file < 0 ? file : print_file(file);

    close(file);
    if (result < 0)
        dprintf(STDERR_FILENO, "cat: %s: %s\n", name, strerror(result));
    return result == 0;
}

int main(int argc, char **argv)
{
    arguments_start(argc, argv, "cat [FILE...]");
    bool printed = argc > 1 || print_named("-");

    for (int index = 1; index < argc; index++)
        printed &= print_named(argv[index]);
    return !printed;
}
