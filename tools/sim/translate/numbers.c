/* An exercise's numbers: how its arguments are cut up and read, and how answers are written. */
#include <ctype.h>
#include <string.h>

#include "common/bits.h"
#include "common/quantity.h"
#include "translate/translate.h"

#define MAX_ITEMS 10000

uint64_t exercise_number(const struct exercise *exercise, const char *where, const char *word)
{
    uint64_t value;

    if (!exercise->radix && arguments_look_binary(word))
        refuse(
            "%s: '%s' looks binary; write 0b%s or give --radix 2, or for decimal give --radix 10",
            where, shown(word), shown(word));
    if (quantity_read_number(word, exercise->radix ? exercise->radix : 10, &value)) {
        if (!exercise->radix && strncmp(word, "0B", 2) == 0)
            doubt("%s: '%s' was read as binary; if it is hexadecimal, give --radix 16", where,
                  shown(word));
        return value;
    }
    if (!exercise->radix && quantity_read_number(word, 16, &value))
        refuse("%s: '%s' looks hexadecimal; write 0x%s, or if all addresses and tables are, give "
               "--radix 16",
               where, shown(word), shown(word));
    if (exercise->radix && quantity_read_number(word, 16, &value))
        refuse("%s: '%s' has a digit that --radix %u lacks; write all addresses and tables in that "
               "radix, or mark this number, as in 0x1f",
               where, shown(word), exercise->radix);
    refuse("%s: '%s' is not a whole number from 0 to 2^64 - 1; write it like 4096, 0x1000, 0b101 "
           "or 4K",
           where, shown(word));
}

unsigned typed_radix(const struct exercise *exercise, const char *word)
{
    unsigned marked = quantity_marked_radix(word, exercise->radix);

    return marked ? marked : exercise->radix;
}

char *in_binary(uint64_t value, unsigned bits)
{
    char *digits = allocate(bits + 1, 1);

    for (unsigned bit = 0; bit < bits; bit++)
        digits[bits - 1 - bit] = '0' + (value >> bit & 1);
    return digits;
}

const char *in_radix(unsigned radix, uint64_t value)
{
    if (radix == 16 && value > 9)
        return text("0x%" PRIX64 " (%" PRIu64 ")", value, value);
    if (radix == 2 && value > 1)
        return text("0b%s (%" PRIu64 ")", in_binary(value, bit_width(value)), value);
    return text("%" PRIu64, value);
}

/* Textbooks write an address as 0,430 or (0, 430). The message says to write it as FORM. */
static void check_is_no_pair(const char *operand, const char *form)
{
    size_t count;
    char **parts = arguments_split(operand + strspn(operand, "(<"), ",)>", &count);

    if (count == 2 && !strchr(operand, ':'))
        refuse("cannot read '%s': an address here is %s, so write %s:%s", shown(operand), form,
               shown(parts[0]), shown(parts[1]));
}

static void check_has_no_thousands(const char *operand)
{
    size_t count;

    for (char **word = arguments_split(operand, "; \t\n", &count); *word; word++) {
        size_t length = quantity_thousands_length(*word);

        /* In "100,200, 300" the last comma shows that commas part the numbers. */
        if (length && (!(*word)[length] || length < strlen("100,000")))
            refuse(
                "'%s' may be one number or several; leave the commas out, or put spaces for them",
                text_shown(*word, length));
    }
}

/* Whether WORDS are bits in fours, as in 0000 0100 0110. The first group may be shorter. */
static bool are_groups_of_bits(char *const *words, size_t count)
{
    enum { GROUP = 4 };

    for (size_t i = 0; i < count; i++) {
        const char *bits = words[i] + (i == 0 && strncmp(words[i], "0b", 2) == 0 ? 2 : 0);
        size_t length = strlen(bits);

        if (strspn(bits, "01") != length || length == 0 || length > GROUP || (i && length < GROUP))
            return false;
    }
    return count > 1;
}

/* Returns LIST, or if it is one address whose bits stand in groups, that address as one word. */
static const char *join_bits(const struct exercise *exercise, const char *list)
{
    size_t count;
    char **groups = arguments_split(list, " ", &count), *bits = text("%s", "");
    bool has_leading_zero = false;

    if (!are_groups_of_bits(groups, count) || exercise_gave(exercise, EXERCISE_HOLES))
        return list;
    for (size_t i = 0; i < count; i++) {
        has_leading_zero |= groups[i][0] == '0' && groups[i][1];
        text_append(&bits, "", "%s", groups[i]);
    }
    if (exercise->radix == 2 || bits[1] == 'b')
        return bits;
    if (exercise->radix || !has_leading_zero)
        return list;
    doubt("'%s' was read as one binary address; if it is %zu decimal ones, give --radix 10",
          shown(list), count);
    return text("0b%s", bits);
}

static bool is_unit(const struct exercise *exercise, const char *word)
{
    uint64_t value;

    return isalpha((unsigned char)*word) &&
           !quantity_read_number(word, exercise->radix == 16 ? 16 : 10, &value) &&
           quantity_read(text("1%s", word), &value);
}

static void add_items(struct exercise *exercise, const char *list)
{
    size_t count;

    for (char **word = arguments_split(list, " \t", &count); *word; word++) {
        if (exercise->item_count && is_unit(exercise, *word))
            text_append(&exercise->items[exercise->item_count - 1], " ", "%s", *word);
        else if (**word && exercise->item_count == MAX_ITEMS)
            refuse("translate takes at most %d arguments; for a trace, use sim", MAX_ITEMS);
        else if (**word)
            exercise->items[exercise->item_count++] = text("%s", *word);
    }
}

void exercise_read_items(struct exercise *exercise, const struct arguments *arguments)
{
    size_t count;

    exercise->items = allocate(MAX_ITEMS + 1, sizeof(char *));
    for (size_t i = 0; i < arguments->operand_count; i++) {
        const char *operand = arguments->operands[i];

        if (exercise_gave(exercise, EXERCISE_SEGMENTS) &&
            !exercise_gave(exercise, EXERCISE_SEGMENT_BITS))
            check_is_no_pair(operand, "SEGMENT:OFFSET");
        else if (*operand == '(' && !exercise_gave(exercise, EXERCISE_HOLES))
            check_is_no_pair(operand, exercise_gave(exercise, EXERCISE_SEGMENTS) ? "SEGMENT:OFFSET"
                                                                                 : "PAGE:OFFSET");
        if (exercise->radix != 2 && exercise->radix != 16)
            check_has_no_thousands(operand);
        for (char **part = arguments_split(operand, ",;\n", &count); *part; part++)
            add_items(exercise, join_bits(exercise, *part));
    }
    if (!exercise->radix && !exercise_gave(exercise, EXERCISE_HOLES) &&
        are_groups_of_bits(exercise->items, exercise->item_count))
        doubt("these were read as %zu decimal addresses; if they are the bits of one, put them in "
              "one pair of quotes and give --radix 2",
              exercise->item_count);
}
