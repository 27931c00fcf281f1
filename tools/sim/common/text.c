/* Strings that are built up piece by piece. */
#include <stdarg.h>
#include <string.h>

#include "common/support.h"

static char *append_list(char *string, const char *pattern, va_list arguments)
{
    size_t used = string ? strlen(string) : 0;
    va_list again;

    va_copy(again, arguments);
    size_t size = vsnprintf(NULL, 0, pattern, again) + 1;
    va_end(again);
    string = reallocate(string, used + size, 1);
    vsnprintf(string + used, size, pattern, arguments);
    return string;
}

char *text(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    char *string = append_list(NULL, pattern, arguments);
    va_end(arguments);
    return string;
}

void text_append(char **string, const char *separator, const char *pattern, ...)
{
    va_list arguments;

    if (*string) {
        size_t used = strlen(*string), size = strlen(separator) + 1;

        *string = reallocate(*string, used + size, 1);
        memcpy(*string + used, separator, size);
    }
    va_start(arguments, pattern);
    *string = append_list(*string, pattern, arguments);
    va_end(arguments);
}

char *text_count(uint64_t count, const char *noun)
{
    return text("%" PRIu64 " %s%s", count, noun, count == 1 ? "" : "s");
}

/* The length of the printable character at BYTES, or 0 if there is none. */
static size_t printable_length(const unsigned char *bytes, size_t left)
{
    size_t length = *bytes >= 0xf0 ? 4 : *bytes >= 0xe0 ? 3 : 2;

    if (*bytes < 0x80)
        return *bytes >= ' ' && *bytes != 0x7f;
    if (*bytes < 0xc2 || *bytes > 0xf4 || length > left)
        return 0;

    uint32_t code = *bytes & 0x7f >> length;

    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    uint32_t least = length == 2 ? 0xa0 : length == 3 ? 0x800 : 0x10000;

    return code >= least && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length : 0;
}

char *text_shown(const char *bytes, size_t length)
{
    enum { MOST_SHOWN = 120 };
    char *fit = text("%s", "");
    size_t at = 0;

    while (at < MIN(length, MOST_SHOWN)) {
        size_t size = printable_length((const unsigned char *)bytes + at, length - at);

        if (size)
            text_append(&fit, "", "%.*s", (int)size, bytes + at);
        else
            text_append(&fit, "", "\\x%02x", (unsigned char)bytes[at]);
        at += MAX(size, 1);
    }
    if (at < length)
        text_append(&fit, "", "...");
    return fit;
}

const char *shown(const char *word)
{
    return text_shown(word, strlen(word));
}
