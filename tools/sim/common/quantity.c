/* Numbers, sizes and times, read as people write them and written as people read them. */
#include "common/quantity.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/support.h"

static const char size_prefixes[] = "KMGTPE";

static const struct {
    const char *name;
    uint64_t picoseconds;
} time_units[] = {
    {"s", 1000 * MILLISECOND}, {"ms", MILLISECOND},       {"us", 1000 * NANOSECOND},
    {"µs", 1000 * NANOSECOND}, {"μs", 1000 * NANOSECOND}, {"ns", NANOSECOND},
};

static unsigned digit_value(char character)
{
    unsigned digit = (unsigned char)character - '0', letter = (character | ' ') - 'a';

    return digit < 10 ? digit : letter < 6 ? letter + 10 : 16;
}

bool quantity_read_digits(const char **at, unsigned radix, uint64_t *value)
{
    const char *next = *at;
    uint64_t sum = 0;
    bool fits = true;

    for (unsigned digit; (digit = digit_value(*next)) < radix; next++)
        if (__builtin_mul_overflow(sum, radix, &sum) || __builtin_add_overflow(sum, digit, &sum))
            fits = false;
    fits = fits && next != *at;
    *at = next;
    *value = sum;
    return fits;
}

static bool has_prefix(const char *at, char letter)
{
    return at[0] == '0' && (at[1] | ' ') == letter;
}

unsigned quantity_marked_radix(const char *at, unsigned radix)
{
    const char *end = at;

    if (has_prefix(at, 'x'))
        return 16;
    while (digit_value(*end) < 16)
        end++;
    if (end > at && (*end | ' ') == 'h')
        return 16;
    return radix != 16 && has_prefix(at, 'b') && digit_value(at[2]) < 2 ? 2 : 0;
}

bool quantity_scan(const char **at, unsigned radix, uint64_t *value)
{
    const char *start = *at;
    bool fits = quantity_read_digits(at, radix, value);

    /* Every mark has a letter, so most numbers need no second look. */
    if (!isalnum((unsigned char)**at))
        return fits;

    unsigned marked = quantity_marked_radix(start, radix);
    bool is_prefixed = marked == 2 || has_prefix(start, 'x');

    if (!marked)
        return fits;
    *at = is_prefixed ? start + 2 : start;
    fits = quantity_read_digits(at, marked, value);
    *at += !is_prefixed;
    return fits;
}

size_t quantity_thousands_length(const char *at)
{
    size_t first = strspn(at, "0123456789"), length = first;

    while (at[length] == ',' && strspn(at + length + 1, "0123456789") == 3)
        length += strlen(",000");
    if (at[length] == ',' && isdigit((unsigned char)at[length + 1]))
        return 0;
    return first >= 1 && first <= 3 && length > first ? length : 0;
}

/* WORD without the spaces and underscores that group its digits or set off its unit. */
static char *squeezed(const char *word)
{
    char *copy = text("%s", word), *end = copy;

    for (; *word; word++)
        if (*word != '_' && *word != ' ')
            *end++ = *word;
    *end = '\0';
    return copy;
}

static bool read_size_unit(const char *unit, uint64_t *bytes)
{
    const char *prefix = *unit ? strchr(size_prefixes, toupper((unsigned char)*unit)) : NULL;

    *bytes = 1;
    if (prefix) {
        *bytes <<= 10 * (prefix - size_prefixes + 1);
        unit += strcasecmp(unit + 1, "iB") == 0 ? 2 : 1;
    }
    /* A lone b after digits could as well mean binary, or bits. */
    return !*unit || strcmp(unit, "B") == 0 || (prefix && strcmp(unit, "b") == 0) ||
           strcasecmp(unit, "bytes") == 0;
}

static bool read_decimal(const char *at, uint64_t *value)
{
    uint64_t unit, fraction = 0, scale = 1, power;

    if (!quantity_read_digits(&at, 10, value))
        return false;
    if (*value == 2 && *at == '^') {
        at++;
        if (!quantity_read_digits(&at, 10, &power) || power > 63)
            return false;
        *value = 1ULL << power;
    } else if (*at == '.') {
        for (at++; isdigit((unsigned char)*at) && scale < 1000000; at++, scale *= 10)
            fraction = fraction * 10 + (*at - '0');
    }
    return read_size_unit(at, &unit) && !__builtin_mul_overflow(fraction, unit, &fraction) &&
           fraction % scale == 0 && !__builtin_mul_overflow(*value, unit, value) &&
           !__builtin_add_overflow(*value, fraction / scale, value);
}

static bool read_whole(const char *at, unsigned radix, uint64_t *value)
{
    return quantity_scan(&at, radix, value) && !*at;
}

/* "3 4" is two numbers with the comma forgotten, and must not become 34. */
static bool is_two_numbers(const char *word)
{
    const char *space = strchr(word + strspn(word, " "), ' ');

    return space && isdigit((unsigned char)space[strspn(space, " ")]) && !has_prefix(word, 'x') &&
           !has_prefix(word, 'b');
}

bool quantity_read(const char *word, uint64_t *value)
{
    const char *at = squeezed(word);

    return !is_two_numbers(word) && (read_whole(at, 10, value) || read_decimal(at, value));
}

bool quantity_read_number(const char *word, unsigned radix, uint64_t *value)
{
    const char *at = squeezed(word);

    if (is_two_numbers(word) && radix != 2)
        return false;
    if (!(radix == 16 && strchr(word, ' ')) && read_whole(at, radix, value))
        return true;
    /* Only a unit or a power is left, and 4.000 has neither. */
    return word[strspn(word, "0123456789abcdefABCDEF._")] && quantity_read(word, value);
}

/* Reads a real number that is not negative, and returns what follows it, or NULL. */
static const char *read_real(const char *word, double *value)
{
    char *end;

    *value = strtod(word, &end);
    return end != word && isfinite(*value) && !signbit(*value) ? end + strspn(end, " ") : NULL;
}

bool quantity_read_time(const char *word, uint64_t bare_unit, uint64_t *time)
{
    double value;
    const char *name = read_real(word, &value);
    uint64_t unit = name && !*name ? bare_unit : 0;

    for (size_t i = 0; name && i < ARRAY_SIZE(time_units); i++)
        if (strcasecmp(name, time_units[i].name) == 0)
            unit = time_units[i].picoseconds;
    if (!unit || value * unit >= 0x1p63)
        return false;
    *time = llround(value * unit);
    return true;
}

bool quantity_read_share(const char *word, double *share)
{
    double whole = 1;
    const char *rest = read_real(word, share);

    if (rest && *rest == '%') {
        whole = 100;
        rest++;
    } else if (rest && *rest == '/') {
        rest = read_real(rest + 1, &whole);
    }
    if (!rest || *rest || whole == 0 || *share > whole)
        return false;
    *share /= whole;
    return true;
}

char *quantity_size_text(double bytes)
{
    int prefix = -1;

    for (; bytes >= 1024 && size_prefixes[prefix + 1]; prefix++)
        bytes /= 1024;
    if (prefix < 0)
        return text("%.0f B", bytes);
    return text("%.*f %ciB", bytes == floor(bytes) ? 0 : 1, bytes, size_prefixes[prefix]);
}

char *quantity_time_text(double picoseconds)
{
    size_t unit = 0;

    while (unit + 1 < ARRAY_SIZE(time_units) && picoseconds < time_units[unit].picoseconds)
        unit++;
    return text("%.6g %s", picoseconds / time_units[unit].picoseconds, time_units[unit].name);
}
