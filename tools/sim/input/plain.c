/*
 * The fast path for long strings. A loop over characters turns at points that the processor cannot
 * guess, so this sorts 64 bytes at once into masks, with a bit for each, and works from those.
 */
#include "input/plain.h"

#include <string.h>

#include "common/bits.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the first digit must be the low byte");

typedef char __attribute__((vector_size(16))) bytes_t;

struct masks {
    uint64_t digits, writes, line_ends, separators;
};

/* A bit for each byte of a comparison's result. */
static uint64_t mask_of(bytes_t matches)
{
#ifdef __SSE2__
    return __builtin_ia32_pmovmskb128(matches);
#else
    uint64_t halves[2], bits = 0;

    memcpy(halves, &matches, sizeof(halves));
    for (int half = 0; half < 2; half++)
        bits |= (halves[half] & 0x0101010101010101) * 0x0102040810204080 >> 56 << 8 * half;
    return bits;
#endif
}

static struct masks sort_bytes(const char *at)
{
    struct masks masks = {0};

    for (unsigned first = 0; first < READ_AHEAD; first += sizeof(bytes_t)) {
        bytes_t bytes;

        memcpy(&bytes, at + first, sizeof(bytes));
        masks.digits |= mask_of((bytes_t)((bytes >= '0') & (bytes <= '9'))) << first;
        masks.writes |= mask_of((bytes_t)((bytes | ' ') == 'w')) << first;
        masks.line_ends |= mask_of((bytes_t)(bytes == '\n')) << first;
        masks.separators |=
            mask_of((bytes_t)((bytes == ' ') | (bytes == ',') | (bytes == '\t') | (bytes == ';')))
            << first;
    }
    masks.separators |= masks.line_ends;
    return masks;
}

/* The separators that end plain references, up to the first thing that is not plain. */
static uint64_t find_ends(struct masks masks)
{
    uint64_t words = masks.digits | masks.writes, nine_digits = masks.digits;

    for (unsigned run = 1; run < 8; run *= 2)
        nine_digits &= nine_digits << run;
    nine_digits &= nine_digits << 1;

    uint64_t odd = ~(words | masks.separators) | nine_digits |
                   (masks.writes & ~(masks.digits << 1)) | (masks.writes << 1 & words);

    return masks.separators & words << 1 & ~odd & (odd - 1);
}

/* The value of COUNT digits, at most eight. They are added up in pairs, then fours, then all. */
static uint64_t value_of(const char *at, unsigned count)
{
    uint64_t digits;

    memcpy(&digits, at, sizeof(digits));
    digits <<= 64 - 8 * count;
    digits = (digits & 0x0f0f0f0f0f0f0f0f) * (1 + (10 << 8)) >> 8;
    digits = (digits & 0x00ff00ff00ff00ff) * (1 + (100 << 16)) >> 16;
    return (digits & 0x0000ffff0000ffff) * (1 + (10000ULL << 32)) >> 32;
}

const char *plain_parse(struct reader *reader, const char *at)
{
    for (;;) {
        struct masks masks = sort_bytes(at);
        unsigned length = bit_width(find_ends(masks));

        if (length == 0)
            return at;

        struct access *access = &reader->accesses[reader->count];
        uint64_t digits = bit_field(masks.digits, 0, length);
        uint64_t starts = digits & ~(digits << 1), stops = ~digits & digits << 1;

        for (; starts; starts &= starts - 1, stops &= stops - 1) {
            unsigned start = __builtin_ctzll(starts), stop = __builtin_ctzll(stops);

            *access++ = (struct access){value_of(at + start, stop - start),
                                        .kind = masks.writes >> stop & 1};
        }
        reader->count = access - reader->accesses;
        reader->line += __builtin_popcountll(bit_field(masks.line_ends, 0, length));
        at += length;
    }
}
