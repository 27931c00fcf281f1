/* printf's formatting, into a buffer. */
#include "lib/format.h"

#include "lib/string.h"

struct output {
    char *next, *end;
};

struct field {
    size_t width;
    char fill;
    bool left;
};

static void put(struct output *output, char character)
{
    if (output->next < output->end)
        *output->next++ = character;
}

static void put_text(struct output *output, const char *text, struct field field)
{
    size_t length = strlen(text);

    if (field.fill == '0' && *text == '-')
        put(output, *text++);
    for (; !field.left && length < field.width; length++)
        put(output, field.fill);
    while (*text)
        put(output, *text++);
    for (; length < field.width; length++)
        put(output, ' ');
}

static void put_number(struct output *output, uint64_t number, char conversion, struct field field)
{
    char digits[sizeof("-18446744073709551615")];
    char *first = &digits[sizeof(digits) - 1];
    unsigned base = conversion == 'x' ? 16 : 10;
    bool negative = conversion == 'd' && (int64_t)number < 0;

    if (negative)
        number = -number;
    *first = '\0';
    do
        *--first = "0123456789abcdef"[number % base];
    while (number /= base);
    if (negative)
        *--first = '-';
    put_text(output, first, field);
}

static struct field read_field(const char **pattern)
{
    struct field field = {.fill = ' ', .left = **pattern == '-'};

    *pattern += field.left;
    if (**pattern == '0')
        field.fill = '0';
    while (**pattern >= '0' && **pattern <= '9')
        field.width = field.width * 10 + (*(*pattern)++ - '0');
    return field;
}

size_t format_list(char *buffer, size_t size, const char *pattern, va_list arguments)
{
    struct output output = {buffer, buffer + size - 1};

    for (; *pattern; pattern++) {
        if (*pattern != '%' || *++pattern == '%') {
            put(&output, *pattern);
            continue;
        }
        struct field field = read_field(&pattern);

        if (*pattern == 's') {
            put_text(&output, va_arg(arguments, const char *), field);
        } else if (*pattern == 'c') {
            put(&output, (char)va_arg(arguments, int));
        } else if (*pattern == 'l') {
            pattern += strlen("ll");
            put_number(&output, va_arg(arguments, unsigned long long), *pattern, field);
        } else {
            unsigned number = va_arg(arguments, unsigned);

            put_number(&output, *pattern == 'd' ? (uint64_t)(int)number : number, *pattern, field);
        }
    }
    *output.next = '\0';
    return output.next - buffer;
}

size_t format(char *buffer, size_t size, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    size_t length = format_list(buffer, size, pattern, arguments);
    va_end(arguments);
    return length;
}
