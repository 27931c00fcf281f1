/* Reads a program's arguments in order. */
#include "user/common/arguments.h"

enum { NANOSECONDS_PER_SECOND = 1000000000 };

struct arguments arguments_start(int argc, char **argv, const char *usage)
{
    if (argc == 2 && strcmp(argv[1], "--help") == 0) {
        printf("usage: %s\n", usage);
        exit(0);
    }
    return (struct arguments){argc > 0 ? argv + 1 : argv, usage};
}

noreturn void arguments_refuse(const struct arguments *arguments, const char *text,
                               const char *problem)
{
    if (text)
        fail(STATUS_USAGE, "'%s' %s\nusage: %s\n", text, problem, arguments->usage);
    fail(STATUS_USAGE, "%s\nusage: %s\n", problem, arguments->usage);
}

bool arguments_take(struct arguments *arguments, const char *word)
{
    if (!*arguments->next || strcmp(*arguments->next, word) != 0)
        return false;
    arguments->next++;
    return true;
}

uint32_t arguments_number(struct arguments *arguments, uint32_t fallback, uint32_t least,
                          uint32_t most)
{
    if (!*arguments->next)
        return fallback;
    const char *text = *arguments->next++;
    uint32_t number;

    if (!string_to_number(text, &number) || number < least || number > most) {
        char problem[sizeof("is not a number from 4294967295 to 4294967295")];

        format(problem, sizeof(problem), "is not a number from %u to %u", least, most);
        arguments_refuse(arguments, text, problem);
    }
    return number;
}

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

struct timespec arguments_seconds(struct arguments *arguments, int fallback)
{
    if (!*arguments->next)
        return (struct timespec){fallback, 0};
    const char *text = *arguments->next++, *next = text;
    struct timespec time = {0, 0};

    while (is_digit(*next) && time.seconds < INT32_MAX / 10)
        time.seconds = time.seconds * 10 + (*next++ - '0');
    if (*next == '.')
        for (int unit = NANOSECONDS_PER_SECOND / 10; is_digit(*++next); unit /= 10)
            time.nanoseconds += (*next - '0') * unit;
    if (*next || !*text || strcmp(text, ".") == 0)
        arguments_refuse(arguments, text, "is not a number of seconds, such as 2 or 0.25");
    return time;
}

const struct kind *arguments_kind(struct arguments *arguments, const struct kind *kinds,
                                  size_t count, const char *problem)
{
    arguments_require(arguments);
    for (const struct kind *kind = kinds; kind < kinds + count; kind++)
        if (arguments_take(arguments, kind->name))
            return kind;
    arguments_refuse(arguments, *arguments->next, problem);
}

void arguments_end(const struct arguments *arguments)
{
    if (*arguments->next)
        arguments_refuse(arguments, *arguments->next, "is not expected here");
}

void arguments_require(const struct arguments *arguments)
{
    if (!*arguments->next)
        arguments_refuse(arguments, NULL, "an argument is missing");
}
