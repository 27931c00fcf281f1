/* Paging: page and offset, the indexes of each level, and the physical address. */
#include <string.h>
#include <strings.h>

#include "common/bits.h"
#include "common/index.h"
#include "common/quantity.h"
#include "translate/translate.h"

struct mapping {
    bool is_present;
    uint64_t frame;
};

struct page_map {
    struct index pages;
    struct mapping *mappings;
};

static char *binary(uint64_t value, unsigned bits)
{
    char *digits = allocate(bits + 1, 1);

    for (unsigned bit = 0; bit < bits; bit++)
        digits[bits - 1 - bit] = '0' + (value >> bit & 1);
    return digits;
}

const char *like_typed(const char *typed, uint64_t value)
{
    if (value > 9 && (strncasecmp(typed, "0x", 2) == 0 || strpbrk(typed, "hH")))
        return text("0x%" PRIX64 " (%" PRIu64 ")", value, value);
    if (value > 1 && strncasecmp(typed, "0b", 2) == 0)
        return text("0b%s (%" PRIu64 ")", binary(value, bit_width(value)), value);
    return text("%" PRIu64, value);
}

/* A page's number, or under --split its indexes joined by dots, as in 1.3. */
static uint64_t read_page(const struct paging *paging, const char *option, const char *word)
{
    size_t count;
    char **indexes = arguments_split(word, ".", &count);
    uint64_t page = 0;

    if (count == 1)
        return arguments_number(option, word);
    if (count != paging->split.levels)
        refuse("%s: '%s' has %zu indexes, which needs a --split of as many levels", option,
               shown(word), count);
    for (size_t level = 0; level < count; level++) {
        uint64_t index = arguments_number(option, indexes[level]);

        if (bit_width(index) > paging->split.bits[level])
            refuse("%s: in '%s', %" PRIu64 " does not fit an index of %u bits", option, shown(word),
                   index, paging->split.bits[level]);
        page = page << paging->split.bits[level] | index;
    }
    return page;
}

static struct mapping read_mapping(const struct paging *paging, const char *option,
                                   const char *word)
{
    static const char *const absent[] = {"-", "x", "i", "invalid", "absent"};

    word += strspn(word, " ");
    for (size_t i = 0; i < ARRAY_SIZE(absent); i++)
        if (strcasecmp(word, absent[i]) == 0)
            return (struct mapping){0};

    uint64_t frame = arguments_number(option, word);

    if (frame > (UINT64_MAX - (paging->page_size - 1)) / paging->page_size)
        refuse("%s: frame %s lies beyond 64 bits of address", option, shown(word));
    return (struct mapping){true, frame};
}

struct page_map *paging_read_map(const struct paging *paging, const char *option, const char *list,
                                 const char *separators)
{
    struct page_map *map = allocate(1, sizeof(*map));
    size_t count;
    char **entries = arguments_split(list, separators, &count);
    uint64_t page = 0;

    index_init(&map->pages);
    map->mappings = allocate(count, sizeof(*map->mappings));
    for (size_t i = 0; i < count; i++, page++) {
        char *frame = entries[i];

        if (strpbrk(frame, ":="))
            page = read_page(paging, option, strsep(&frame, ":="));
        if (index_add(&map->pages, (struct key){.number = page}) != i)
            refuse("%s gives page %" PRIu64 " twice; give each page once", option, page);
        map->mappings[i] = read_mapping(paging, option, frame);
    }
    return map;
}

struct paging paging_read(const struct exercise *exercise)
{
    const struct setting *settings = exercise->settings;
    struct paging paging = {.page_size = exercise_value(exercise, EXERCISE_PAGE_SIZE),
                            .address_bits = exercise_value(exercise, EXERCISE_ADDRESS_BITS)};

    if (exercise_gave(exercise, EXERCISE_SPLIT)) {
        paging.split = split_read(settings[EXERCISE_SPLIT].text, &settings[EXERCISE_ADDRESS_BITS],
                                  &settings[EXERCISE_PAGE_SIZE]);
        paging.page_size = 1ULL << paging.split.offset_bits;
        paging.address_bits = paging.split.address_bits;
    }
    if (paging.address_bits && bit_width(paging.page_size - 1) > paging.address_bits)
        refuse("a page of %s is larger than an address space of %u bits; lower --page-size",
               quantity_size_text(paging.page_size), paging.address_bits);
    if (exercise_gave(exercise, EXERCISE_PAGE_TABLE))
        paging.map =
            paging_read_map(&paging, "--page-table", settings[EXERCISE_PAGE_TABLE].text, ",;");
    return paging;
}

static void show_bits(const struct exercise *exercise, const struct paging *paging,
                      uint64_t address)
{
    unsigned offset_bits = bit_width(paging->page_size - 1);
    uint64_t page = address >> offset_bits;
    unsigned page_bits =
        paging->address_bits ? paging->address_bits - offset_bits : bit_width(page);
    char *fields = NULL;

    for (unsigned level = 0; level < paging->split.levels; level++)
        text_append(&fields, " | ", "%s",
                    binary(split_index(&paging->split, page, level), paging->split.bits[level]));
    say(exercise, "  in binary  %s | %s  (the low %u bits are the offset)",
        fields ? fields : binary(page, MAX(page_bits, 1)), binary(address, offset_bits),
        offset_bits);
}

static void show_indexes(struct exercise *exercise, const struct paging *paging, uint64_t page,
                         const char *typed)
{
    const struct split *split = &paging->split;
    unsigned top = split->address_bits;

    json_open(&exercise->json, "indexes", '[');
    for (unsigned level = 0; level < split->levels; top -= split->bits[level++]) {
        uint64_t index = split_index(split, page, level);

        say(exercise, "  index %-4u = bits %u to %u = %s", level + 1, top - 1,
            top - split->bits[level], like_typed(typed, index));
        json_integer(&exercise->json, NULL, index);
    }
    json_close(&exercise->json, ']');
}

static void look_up(struct exercise *exercise, const struct paging *paging, uint64_t page,
                    uint64_t offset, const char *typed)
{
    uint32_t id = index_find(&paging->map->pages, (struct key){.number = page})->id;
    struct mapping mapping = id == NO_ID ? (struct mapping){0} : paging->map->mappings[id];
    uint64_t physical = mapping.frame * paging->page_size + offset;

    if (mapping.is_present) {
        say(exercise, "  frame      = entry %" PRIu64 " of the page table = %s", page,
            like_typed(typed, mapping.frame));
        say(exercise, "  physical   = %" PRIu64 " * %" PRIu64 " + %" PRIu64 " = %s", mapping.frame,
            paging->page_size, offset, like_typed(typed, physical));
    } else {
        say(exercise, "  page fault: page %" PRIu64 " is %s", page,
            id == NO_ID ? "not in the page table" : "marked absent");
        json_string(&exercise->json, "trap", "page fault");
    }
    json_integer_if(&exercise->json, "frame", mapping.is_present, mapping.frame);
    json_integer_if(&exercise->json, "physical", mapping.is_present, physical);
}

void paging_translate(struct exercise *exercise, const struct paging *paging, uint64_t address,
                      const char *typed)
{
    uint64_t size = paging->page_size, page = address / size, offset = address % size;

    if (paging->address_bits && bit_width(address) > paging->address_bits)
        refuse("the address %s needs %u bits, and addresses here have %u; check it, and --split "
               "or --address-bits",
               like_typed(typed, address), bit_width(address), paging->address_bits);
    if (is_power_of_two(size) && size > 1)
        show_bits(exercise, paging, address);
    say(exercise, "  page       = %" PRIu64 " div %" PRIu64 " = %s", address, size,
        like_typed(typed, page));
    json_integer(&exercise->json, "page", page);
    if (paging->split.levels)
        show_indexes(exercise, paging, page, typed);
    say(exercise, "  offset     = %" PRIu64 " mod %" PRIu64 " = %s", address, size,
        like_typed(typed, offset));
    json_integer(&exercise->json, "offset", offset);
    if (paging->map)
        look_up(exercise, paging, page, offset, typed);
}

void work_pages(struct exercise *exercise)
{
    struct paging paging = paging_read(exercise);

    say(exercise, "A page has %s.", text_count(paging.page_size, "byte"));
    for (char **item = exercise->items; *item; item++) {
        uint64_t address = arguments_number("an address", *item);

        say(exercise, "\naddress %s", like_typed(*item, address));
        json_open(&exercise->json, NULL, '{');
        json_integer(&exercise->json, "address", address);
        paging_translate(exercise, &paging, address, *item);
        json_close(&exercise->json, '}');
    }
}
