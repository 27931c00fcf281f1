/*
 * The fast path for long strings. It takes eight bytes at once, because a loop over digits ends
 * at a point that the processor cannot guess.
 */
#include "input/plain.h"

#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the first digit must be the low byte");

#define EACH_BYTE 0x0101010101010101ULL

static const bool is_plain_separator[256] = {
    [' '] = true, ['\n'] = true, [','] = true, ['\t'] = true, [';'] = true};

/* The value of eight digits, one to a byte: they are added up in pairs, then fours, then all. */
static uint64_t value_of(uint64_t digits)
{
    digits = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
    digits = (digits * 100 + (digits >> 16)) & 0x0000ffff0000ffff;
    return (digits * 10000 + (digits >> 32)) & 0xffffffff;
}

const char *plain_parse(struct reader *reader, const char *at)
{
    struct access *access = &reader->accesses[reader->count];
    uint64_t line = reader->line;

    for (;;) {
        uint64_t digits;

        memcpy(&digits, at, sizeof(digits));
        digits ^= '0' * EACH_BYTE;

        /* Adding 0x76 sets a byte's top bit if it is above 9. */
        uint64_t others = (digits | (digits + 0x76 * EACH_BYTE)) & 0x80 * EACH_BYTE;

        if (!others)
            break;

        unsigned length = __builtin_ctzll(others) / 8;
        const char *end = at + length;

        if (length > 0) {
            bool is_write = *end == 'w';

            end += is_write;
            if (!is_plain_separator[(unsigned char)*end])
                break;
            *access++ = (struct access){value_of(digits << (64 - 8 * length)), .kind = is_write};
        } else if (!is_plain_separator[(unsigned char)*end]) {
            break;
        }
        line += *end == '\n';
        at = end + 1;
    }
    reader->count = access - reader->accesses;
    reader->line = line;
    return at;
}
