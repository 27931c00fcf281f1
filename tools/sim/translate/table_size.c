/* How large a page table is: of one level, of several, and inverted. */
#include <math.h>

#include "common/quantity.h"
#include "translate/translate.h"

static void show_table(struct exercise *exercise, const char *name, const char *key, unsigned bits)
{
    uint64_t entry_size = exercise_value(exercise, EXERCISE_ENTRY_SIZE);

    say(exercise, "  %s has 2^%u = %.0f entries of %s: %s", name, bits, ldexp(1, bits),
        text_count(entry_size, "byte"), quantity_size_text(ldexp(entry_size, bits)));
    json_real(&exercise->json, text("%sentries", key), ldexp(1, bits));
    json_real(&exercise->json, text("%sbytes", key), ldexp(entry_size, bits));
}

static void show_levels(struct exercise *exercise, const struct split *split)
{
    uint64_t entry_size = exercise_value(exercise, EXERCISE_ENTRY_SIZE);
    double least = 0, most = 0;
    unsigned bits_above = 0;

    say(exercise, "\nSplit as %s:", split_text(split));
    json_open(&exercise->json, "levels", '[');
    for (unsigned level = 0; level < split->levels; bits_above += split->bits[level++]) {
        json_open(&exercise->json, NULL, '{');
        show_table(exercise,
                   text("each of up to %.0f tables of level %u", ldexp(1, bits_above), level + 1),
                   "", split->bits[level]);
        json_real(&exercise->json, "tables", ldexp(1, bits_above));
        json_close(&exercise->json, '}');
        least += ldexp(entry_size, split->bits[level]);
        most += ldexp(entry_size, split->bits[level] + bits_above);
    }
    json_close(&exercise->json, ']');
    say(exercise, "  to map one page takes %s, and to map them all %s", quantity_size_text(least),
        quantity_size_text(most));
    json_real(&exercise->json, "least_bytes", least);
    json_real(&exercise->json, "most_bytes", most);
}

static void show_inverted(struct exercise *exercise, unsigned offset_bits)
{
    unsigned bits = exercise_value(exercise, EXERCISE_PHYSICAL_BITS);

    if (bits < offset_bits)
        refuse("a physical address of %u bits cannot hold an offset of %u; raise --physical-bits",
               bits, offset_bits);
    say(exercise, "\nA frame number has %u - %u = %u bits.", bits, offset_bits, bits - offset_bits);
    show_table(exercise, "an inverted table", "inverted_", bits - offset_bits);
}

void work_table_size(struct exercise *exercise)
{
    struct paging paging = paging_read(exercise);

    if (!paging.address_bits)
        refuse("give addresses to translate, or for a table's size give --address-bits or --split");

    struct split whole = split_evenly(paging.address_bits, paging.page_size, 0);

    say(exercise, "A page of %s takes %u bits of offset, so a page number has %u - %u = %u bits.",
        quantity_size_text(paging.page_size), whole.offset_bits, whole.address_bits,
        whole.offset_bits, whole.bits[0]);
    json_open(&exercise->json, NULL, '{');
    json_integer(&exercise->json, "page_bits", whole.bits[0]);
    json_integer(&exercise->json, "offset_bits", whole.offset_bits);
    show_table(exercise, "a one-level table", "", whole.bits[0]);
    if (paging.split.levels)
        show_levels(exercise, &paging.split);
    if (exercise_gave(exercise, EXERCISE_PHYSICAL_BITS))
        show_inverted(exercise, whole.offset_bits);
    json_close(&exercise->json, '}');
}
