/* Segmentation: pure, over one paged linear space as on the x86, or with a page table each. */
#include <string.h>

#include "common/bits.h"
#include "translate/translate.h"

struct segment {
    uint64_t base, length;
    bool grows_down;      /* it ends just below its base, and holds the highest offsets */
    struct page_map *map; /* if it has a page table of its own */
};

struct segment_table {
    struct segment *segments;
    size_t count;
    unsigned number_bits, offset_bits; /* of an address; 0 unless its top bits choose the segment */
};

/* A length is a size, so 100B is 100 bytes. Under --radix it is written as its table is. */
static uint64_t read_length(const struct exercise *exercise, const char *word)
{
    return exercise->radix ? exercise_number(exercise, "--segments", word)
                           : arguments_number("--segments", word);
}

static struct segment read_segment(const struct exercise *exercise, const struct paging *paging,
                                   char *word)
{
    struct segment segment = {0};

    if (strcmp(word, "-") == 0)
        return segment;
    if (strchr(word, '@')) {
        if (exercise_gave(exercise, EXERCISE_PAGE_TABLE))
            refuse("these segments have page tables of their own, so leave --page-table out");
        segment.length = read_length(exercise, strsep(&word, "@"));
        segment.map = paging_read_map(exercise, paging, "--segments", word, "/");
        return segment;
    }
    if (!strpbrk(word, "+-"))
        refuse("--segments: cannot read '%s'; write BASE+LENGTH, as in 219+600, or "
               "LENGTH@FRAME/FRAME, as in 3000@5/9/-",
               shown(word));

    const char *whole = shown(word);

    segment.grows_down = !strchr(word, '+');
    segment.base = exercise_number(exercise, "--segments", strsep(&word, "+-"));
    segment.length = read_length(exercise, word);
    if (segment.grows_down && segment.length > segment.base)
        refuse("--segments: '%s' grows down from its base to below address 0; one that grows up is "
               "BASE+LENGTH",
               whole);
    if (!segment.grows_down && segment.length && segment.length - 1 > UINT64_MAX - segment.base)
        refuse("--segments: the segment at %" PRIu64 " ends beyond 64 bits of address",
               segment.base);
    return segment;
}

static void read_segment_bits(const struct exercise *exercise, struct segment_table *table)
{
    unsigned address_bits = exercise_value(exercise, EXERCISE_ADDRESS_BITS);

    table->number_bits = exercise_value(exercise, EXERCISE_SEGMENT_BITS);
    if (address_bits <= table->number_bits)
        refuse("--segment-bits needs a larger --address-bits, as in --segment-bits 2 "
               "--address-bits 14");
    table->offset_bits = address_bits - table->number_bits;
    if (bit_width(table->count - 1) > table->number_bits)
        refuse("the table has %zu segments, which need --segment-bits %u", table->count,
               bit_width(table->count - 1));
}

static struct segment_table read_table(const struct exercise *exercise, const struct paging *paging)
{
    struct segment_table table = {0};
    char **words = arguments_split(exercise->settings[EXERCISE_SEGMENTS].text, ",;", &table.count);

    if (exercise_gave(exercise, EXERCISE_SEGMENT_BITS))
        read_segment_bits(exercise, &table);
    table.segments = allocate(table.count, sizeof(*table.segments));
    for (size_t i = 0; i < table.count; i++) {
        struct segment segment = table.segments[i] = read_segment(exercise, paging, words[i]);

        if (segment.grows_down && !table.offset_bits)
            refuse(
                "segment %zu is BASE-LENGTH, so it grows down from the highest offset; say which "
                "that is with --address-bits and --segment-bits, or write BASE+LENGTH",
                i);
        if (table.offset_bits && segment.length > 1ULL << table.offset_bits)
            refuse("segment %zu is longer than an offset of %u bits can reach; check its length, "
                   "and --address-bits",
                   i, table.offset_bits);
    }
    return table;
}

static void trap(struct exercise *exercise, const char *cause)
{
    json_string(&exercise->json, "trap", cause);
    json_string(&exercise->json, "physical", NULL);
}

/* Says whether OFFSET lies in a segment that grows up. */
static bool is_below_length(const struct exercise *exercise, const struct segment *segment,
                            uint64_t offset)
{
    bool is_inside = offset < segment->length;

    say(exercise, "  %sthe offset %" PRIu64 " is %sbelow the length %" PRIu64,
        is_inside ? "" : "trap: ", offset, is_inside ? "" : "not ", segment->length);
    return is_inside;
}

/* Says whether OFFSET lies in a segment that grows down from the end of its SPAN of offsets. */
static bool is_within_depth(const struct exercise *exercise, const struct segment *segment,
                            uint64_t offset, uint64_t span)
{
    bool is_inside = span - offset <= segment->length;

    say(exercise, "  it grows down, so the depth is %" PRIu64 " - %" PRIu64 " = %" PRIu64, span,
        offset, span - offset);
    say(exercise, "  %sthe depth is %s the length %" PRIu64,
        is_inside ? "" : "trap: ", is_inside ? "at most" : "more than", segment->length);
    return is_inside;
}

static void follow(struct exercise *exercise, struct paging paging, const struct segment *segment,
                   uint64_t offset, uint64_t span, unsigned radix)
{
    bool is_paged =
        exercise_gave(exercise, EXERCISE_PAGE_SIZE) || paging.split.levels || paging.map;
    uint64_t step = segment->grows_down ? span - offset : offset;
    uint64_t sum = segment->grows_down ? segment->base - step : segment->base + step;

    if (segment->grows_down ? !is_within_depth(exercise, segment, offset, span)
                            : !is_below_length(exercise, segment, offset)) {
        trap(exercise, "beyond the segment");
        return;
    }
    if (segment->map) {
        paging.map = segment->map;
    } else {
        say(exercise, "  %-10s = base %" PRIu64 " %c %" PRIu64 " = %s",
            is_paged ? "linear" : "physical", segment->base, segment->grows_down ? '-' : '+', step,
            in_radix(radix, sum));
        json_integer(&exercise->json, is_paged ? "linear" : "physical", sum);
    }
    if (is_paged || segment->map)
        paging_translate(exercise, &paging, sum, radix);
}

struct segmented_address {
    uint64_t number, offset;
    unsigned radix; /* in which it was typed */
};

static struct segmented_address read_pair(struct exercise *exercise,
                                          const struct segment_table *table, char *typed)
{
    struct segmented_address address;

    address.number = exercise_number(exercise, "a segment", strsep(&typed, ":"));
    address.offset = exercise_number(exercise, "an offset", typed);
    address.radix = typed_radix(exercise, typed);
    if (table->offset_bits && bit_width(address.offset) > table->offset_bits)
        refuse("the offset %s needs more than %u bits; check it, and --address-bits", shown(typed),
               table->offset_bits);
    say(exercise, "\nsegment %" PRIu64 ", offset %s", address.number,
        in_radix(address.radix, address.offset));
    return address;
}

static struct segmented_address
read_by_top_bits(struct exercise *exercise, const struct segment_table *table, const char *typed)
{
    if (!table->offset_bits)
        refuse("cannot read '%s': an address here is SEGMENT:OFFSET, as in 0:430; if its top bits "
               "choose the segment, give --segment-bits and --address-bits",
               shown(typed));

    uint64_t whole = exercise_number(exercise, "an address", typed);
    struct segmented_address address = {whole >> table->offset_bits,
                                        bit_field(whole, 0, table->offset_bits),
                                        typed_radix(exercise, typed)};

    if (bit_width(address.number) > table->number_bits)
        refuse("the address %s needs %u bits; check it, and --address-bits", shown(typed),
               bit_width(whole));
    say(exercise, "\naddress %s", in_radix(address.radix, whole));
    say(exercise, "  in binary  %s | %s  (the segment, and the offset in it)",
        in_binary(address.number, table->number_bits),
        in_binary(address.offset, table->offset_bits));
    say(exercise, "  segment %" PRIu64 ", offset %s", address.number,
        in_radix(address.radix, address.offset));
    json_integer(&exercise->json, "address", whole);
    return address;
}

void work_segments(struct exercise *exercise)
{
    struct paging paging = paging_read(exercise);
    struct segment_table table = read_table(exercise, &paging);

    say(exercise, "The table has %s, numbered from 0.", text_count(table.count, "segment"));
    for (char **item = exercise->items; *item; item++) {
        json_open(&exercise->json, NULL, '{');

        struct segmented_address address = strchr(*item, ':')
                                               ? read_pair(exercise, &table, *item)
                                               : read_by_top_bits(exercise, &table, *item);

        json_integer(&exercise->json, "segment", address.number);
        json_integer(&exercise->json, "segment_offset", address.offset);
        if (address.number < table.count) {
            follow(exercise, paging, &table.segments[address.number], address.offset,
                   1ULL << table.offset_bits, address.radix);
        } else {
            say(exercise, "  trap: there is no such segment");
            trap(exercise, "no such segment");
        }
        json_close(&exercise->json, '}');
    }
}
