/* echo [-n] [WORD...]: prints its words; -n omits the newline. */
#include "user/common/arguments.h"

int main(int argc, char **argv)
{
    struct arguments arguments = arguments_start(argc, argv, "echo [-n] [WORD...]");
    bool ends_line = !arguments_take(&arguments, "-n");
    size_t size = 1, length = 0;

    for (int index = 1; index < argc; index++)
        size += strlen(argv[index]) + 1;
    char line[size];

    for (char **word = arguments.next; *word; word++)
        length += format(line + length, size - length, word[1] ? "%s " : "%s", *word);
    if (ends_line)
        line[length++] = '\n';
    return write_all(STDOUT_FILENO, line, length) < 0;
}
