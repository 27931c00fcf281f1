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

static bool read_whole(const char *at, unsigned radix, const char *suffix, uint64_t *value)
{
    return quantity_read_digits(&at, radix, value) && strcasecmp(at, suffix) == 0;
}

bool quantity_read(const char *word, uint64_t *value)
{
    const char *at = squeezed(word);

    if (strncasecmp(at, "0x", 2) == 0)
        return read_whole(at + 2, 16, "", value);
    if (strncasecmp(at, "0b", 2) == 0 && read_whole(at + 2, 2, "", value))
        return true;
    /* "3 4" is two numbers with the comma forgotten, and must not become 34. */
    const char *space = strchr(word + strspn(word, " "), ' ');

    if (space && isdigit((unsigned char)space[strspn(space, " ")]))
        return false;
    return read_whole(at, 16, "h", value) || read_decimal(at, value);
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
