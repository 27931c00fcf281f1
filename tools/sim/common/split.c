/* How a virtual address divides into table indexes and an offset. */
#include "common/split.h"

#include "common/bits.h"
#include "common/quantity.h"

struct split split_read(const char *list, const struct setting *address_bits,
                        const struct setting *page_size)
{
    size_t count;
    char **parts = arguments_split(list, ",+|/", &count);
    struct split split = {0};

    if (count < 2)
        refuse("--split %s: give the bits of each index and then the offset's, as in 10,10,12",
               shown(list));
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = arguments_number("--split", parts[i]);

        if (bits == 0 || bits > 64 - split.address_bits)
            refuse("--split %s: each part needs a bit, and together they have at most 64",
                   shown(list));
        split.address_bits += bits;
        if (i + 1 < count)
            split.bits[split.levels++] = bits;
        else
            split.offset_bits = bits;
    }
    for (size_t i = 0; address_bits->given && i < address_bits->count; i++)
        if (address_bits->values[i] != split.address_bits)
            refuse("--split %s adds up to %u bits, but --address-bits says %" PRIu64
                   "; change one of them",
                   shown(list), split.address_bits, address_bits->values[i]);
    for (size_t i = 0; page_size->given && i < page_size->count; i++)
        if (page_size->values[i] != 1ULL << split.offset_bits)
            refuse("--split %s ends with an offset of %u bits, which means pages of %s, but "
                   "--page-size says %s; change one of them",
                   shown(list), split.offset_bits, quantity_size_text(1ULL << split.offset_bits),
                   quantity_size_text(page_size->values[i]));
    return split;
}

struct split split_evenly(unsigned address_bits, uint64_t page_size, unsigned index_bits)
{
    struct split split = {.offset_bits = bit_width(page_size - 1), .address_bits = address_bits};

    if (!is_power_of_two(page_size))
        refuse("--page-size %" PRIu64 ": to divide an address by bits, it must be a power of two",
               page_size);
    if (split.offset_bits >= address_bits)
        refuse("pages of %s leave no bits for a page number in an address of %u bits; lower "
               "--page-size or raise --address-bits",
               quantity_size_text(page_size), address_bits);

    unsigned left = address_bits - split.offset_bits;

    split.levels = index_bits ? (left + index_bits - 1) / index_bits : 1;
    for (unsigned level = split.levels - 1; level > 0; level--, left -= index_bits)
        split.bits[level] = index_bits;
    split.bits[0] = left;
    return split;
}

uint64_t split_index(const struct split *split, uint64_t page, unsigned level)
{
    unsigned lowest = 0;

    for (unsigned inner = level + 1; inner < split->levels; inner++)
        lowest += split->bits[inner];
    return bit_field(page, lowest, split->bits[level]);
}

char *split_text(const struct split *split)
{
    char *parts = NULL;

    for (unsigned level = 0; level < split->levels; level++)
        text_append(&parts, "+", "%u", split->bits[level]);
    text_append(&parts, "+", "%u", split->offset_bits);
    return parts;
}
