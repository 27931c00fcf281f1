/* What the digits of a column of numbers tell about their radix. */
#include "input/digits.h"

#include <string.h>

#include "common/bits.h"
#include "common/quantity.h"
#include "lib/macros.h"

/* A last hexadecimal digit is a letter 6 times in 16, so chance hides them once in 3 million. */
enum { CONVINCING_ENDINGS = 32 };

void digits_add(struct digits *digits, struct cell cell)
{
    size_t length = MIN(strspn(cell.start, HEX_DIGITS), cell.length);
    uint64_t value;

    if (!cell_number(cell, 16, &value))
        return;
    digits->count++;
    if (quantity_marked_radix(cell.start, 16)) {
        digits->marked++;
    } else if (!cell_number(cell, 10, &value) || strspn(cell.start, DIGITS) < length) {
        digits->lettered++;
    } else {
        size_t significant = length - MIN(strspn(cell.start, "0"), length);
        bool *had_ending = &digits->had_ending[value % ARRAY_SIZE(digits->had_ending)];

        digits->padded += length >= 8 && *cell.start == '0';
        digits->small += significant <= 3;
        digits->longest = MAX(digits->longest, significant);
        digits->endings += !*had_ending;
        *had_ending = true;
    }
}

bool digits_are_decimal(const struct digits *digits, uint64_t page_size)
{
    return digits_are_plain(digits) &&
           (digits->endings >= CONVINCING_ENDINGS || (page_size && !is_power_of_two(page_size)));
}
