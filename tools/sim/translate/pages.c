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
    struct mapping *mappings; /* by the id of the page */
    size_t capacity;
};

/* Frames for the pages that fault, to be taken in order. */
struct free_frames {
    uint64_t *frames;
    size_t count, taken;
};

/* A page's number, or under --split its indexes joined by dots, as in 1.3. */
static uint64_t read_page(const struct exercise *exercise, const struct paging *paging,
                          const char *option, const char *word)
{
    size_t count;
    char **indexes = arguments_split(word, ".", &count);
    uint64_t page = 0;

    if (count == 1)
        return exercise_number(exercise, option, word);
    if (count != paging->split.levels)
        refuse("%s: '%s' has %zu indexes, which needs a --split of as many levels", option,
               shown(word), count);
    for (size_t level = 0; level < count; level++) {
        uint64_t index = exercise_number(exercise, option, indexes[level]);

        if (bit_width(index) > paging->split.bits[level])
            refuse("%s: in '%s', %" PRIu64 " does not fit an index of %u bits", option, shown(word),
                   index, paging->split.bits[level]);
        page = page << paging->split.bits[level] | index;
    }
    return page;
}

static bool is_absent(const char *word)
{
    static const char *const absent[] = {"-", "x", "i", "invalid", "absent"};

    for (size_t i = 0; i < ARRAY_SIZE(absent); i++)
        if (strcasecmp(word + strspn(word, " "), absent[i]) == 0)
            return true;
    return false;
}

static uint64_t read_frame(const struct exercise *exercise, const struct paging *paging,
                           const char *option, const char *word)
{
    uint64_t frame = exercise_number(exercise, option, word + strspn(word, " "));

    if (frame > (UINT64_MAX - (paging->page_size - 1)) / paging->page_size)
        refuse("%s: frame %s lies beyond 64 bits of address", option, shown(word));
    return frame;
}

static struct page_map *new_page_map(void)
{
    struct page_map *map = allocate(1, sizeof(*map));

    index_init(&map->pages);
    return map;
}

/* PAGE's entry. A new one is absent. */
static struct mapping *mapping_of(struct page_map *map, uint64_t page)
{
    size_t id = index_add(&map->pages, (struct key){.number = page});

    GROW(map->mappings, map->capacity, id + 1);
    return &map->mappings[id];
}

static void check_is_not_free(const struct paging *paging, const char *option, uint64_t frame)
{
    for (size_t i = 0; paging->free_frames && i < paging->free_frames->count; i++)
        if (paging->free_frames->frames[i] == frame)
            refuse("%s: frame %" PRIu64 " is in --free-frames already; name it once", option,
                   frame);
}

static void read_free_frames(const struct exercise *exercise, struct paging *paging)
{
    size_t count;
    char **words = arguments_split(exercise->settings[EXERCISE_FREE_FRAMES].text, ",;", &count);
    struct free_frames *list = paging->free_frames = allocate(1, sizeof(*list));

    list->frames = allocate(count, sizeof(*list->frames));
    for (; *words; words++) {
        uint64_t frame = read_frame(exercise, paging, "--free-frames", *words);

        check_is_not_free(paging, "--free-frames", frame);
        list->frames[list->count++] = frame;
    }
}

struct page_map *paging_read_map(const struct exercise *exercise, const struct paging *paging,
                                 const char *option, const char *list, const char *separators)
{
    struct page_map *map = new_page_map();
    size_t count;
    char **entries = arguments_split(list, separators, &count);
    uint64_t page = 0;

    for (size_t i = 0; i < count; i++, page++) {
        char *frame = entries[i];

        if (strpbrk(frame, ":="))
            page = read_page(exercise, paging, option, strsep(&frame, ":="));

        struct mapping *mapping = mapping_of(map, page);

        if (map->pages.count == i)
            refuse("%s gives page %" PRIu64 " twice; give each page once", option, page);
        if (!is_absent(frame)) {
            *mapping = (struct mapping){true, read_frame(exercise, paging, option, frame)};
            check_is_not_free(paging, option, mapping->frame);
        }
    }
    return map;
}

struct paging paging_read(const struct exercise *exercise)
{
    const struct setting *settings = exercise->settings;
    struct paging paging = {.page_size = exercise_value(exercise, EXERCISE_PAGE_SIZE),
                            .address_bits = exercise_value(exercise, EXERCISE_ADDRESS_BITS)};

    /* --address-bits then tells of the segmented address, and not of the one that is paged. */
    if (exercise_gave(exercise, EXERCISE_SEGMENT_BITS))
        paging.address_bits = 0;
    if (exercise_gave(exercise, EXERCISE_SPLIT)) {
        paging.split = split_read(settings[EXERCISE_SPLIT].text, &settings[EXERCISE_ADDRESS_BITS],
                                  &settings[EXERCISE_PAGE_SIZE]);
        paging.page_size = 1ULL << paging.split.offset_bits;
        paging.address_bits = paging.split.address_bits;
    }
    if (paging.address_bits && bit_width(paging.page_size - 1) > paging.address_bits)
        refuse("a page of %s is larger than an address space of %u bits; lower --page-size",
               quantity_size_text(paging.page_size), paging.address_bits);
    if (exercise_gave(exercise, EXERCISE_FREE_FRAMES)) {
        read_free_frames(exercise, &paging);
        paging.map = new_page_map();
    }
    if (exercise_gave(exercise, EXERCISE_PAGE_TABLE))
        paging.map = paging_read_map(exercise, &paging, "--page-table",
                                     settings[EXERCISE_PAGE_TABLE].text, ",;");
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
                    in_binary(split_index(&paging->split, page, level), paging->split.bits[level]));
    say(exercise, "  in binary  %s | %s  (the low %u bits are the offset)",
        fields ? fields : in_binary(page, MAX(page_bits, 1)), in_binary(address, offset_bits),
        offset_bits);
}

static void show_indexes(struct exercise *exercise, const struct paging *paging, uint64_t page,
                         unsigned radix)
{
    const struct split *split = &paging->split;
    unsigned top = split->address_bits;

    json_open(&exercise->json, "indexes", '[');
    for (unsigned level = 0; level < split->levels; top -= split->bits[level++]) {
        uint64_t index = split_index(split, page, level);

        say(exercise, "  index %-4u = bits %u to %u = %s", level + 1, top - 1,
            top - split->bits[level], in_radix(radix, index));
        json_integer(&exercise->json, NULL, index);
    }
    json_close(&exercise->json, ']');
}

/* Gives PAGE the next free frame, if one is left. Returns its entry. */
static struct mapping serve_fault(struct exercise *exercise, const struct paging *paging,
                                  uint64_t page)
{
    struct free_frames *list = paging->free_frames;

    if (list->taken == list->count) {
        say(exercise, "  no free frame is left, so a page must be evicted: that is for sim");
        return (struct mapping){0};
    }

    struct mapping mapping = {true, list->frames[list->taken++]};

    say(exercise, "  it is loaded into the free frame %" PRIu64 ", and the access is tried again",
        mapping.frame);
    *mapping_of(paging->map, page) = mapping;
    return mapping;
}

static void look_up(struct exercise *exercise, const struct paging *paging, uint64_t page,
                    uint64_t offset, unsigned radix)
{
    uint32_t id = index_find(&paging->map->pages, (struct key){.number = page})->id;
    struct mapping mapping = id == NO_ID ? (struct mapping){0} : paging->map->mappings[id];
    bool faults = !mapping.is_present;

    if (faults) {
        say(exercise, "  page fault: page %" PRIu64 " is %s", page,
            id == NO_ID ? "not in the page table" : "marked absent");
        json_string(&exercise->json, "trap", "page fault");
    }
    if (faults && paging->free_frames)
        mapping = serve_fault(exercise, paging, page);
    if (paging->free_frames)
        json_bool(&exercise->json, "loaded", faults && mapping.is_present);

    uint64_t physical = mapping.frame * paging->page_size + offset;

    if (mapping.is_present) {
        say(exercise, "  frame      = entry %" PRIu64 " of the page table = %s", page,
            in_radix(radix, mapping.frame));
        say(exercise, "  physical   = %" PRIu64 " * %" PRIu64 " + %" PRIu64 " = %s", mapping.frame,
            paging->page_size, offset, in_radix(radix, physical));
    }
    json_integer_if(&exercise->json, "frame", mapping.is_present, mapping.frame);
    json_integer_if(&exercise->json, "physical", mapping.is_present, physical);
}

void paging_translate(struct exercise *exercise, const struct paging *paging, uint64_t address,
                      unsigned radix)
{
    uint64_t size = paging->page_size, page = address / size, offset = address % size;

    if (paging->address_bits && bit_width(address) > paging->address_bits)
        refuse("the address %s needs %u bits, and addresses here have %u; check it, and --split "
               "or --address-bits",
               in_radix(radix, address), bit_width(address), paging->address_bits);
    if (is_power_of_two(size) && size > 1)
        show_bits(exercise, paging, address);
    say(exercise, "  page       = %" PRIu64 " div %" PRIu64 " = %s", address, size,
        in_radix(radix, page));
    json_integer(&exercise->json, "page", page);
    if (paging->split.levels)
        show_indexes(exercise, paging, page, radix);
    say(exercise, "  offset     = %" PRIu64 " mod %" PRIu64 " = %s", address, size,
        in_radix(radix, offset));
    json_integer(&exercise->json, "offset", offset);
    if (paging->map)
        look_up(exercise, paging, page, offset, radix);
}

/* The address that PAGE:OFFSET names. */
static uint64_t join_address(const struct exercise *exercise, const struct paging *paging,
                             const char *page_word, const char *offset_word)
{
    uint64_t page = read_page(exercise, paging, "a page", page_word), address;
    uint64_t offset = exercise_number(exercise, "an offset", offset_word);

    if (offset >= paging->page_size)
        refuse("the offset %s does not lie in a page of %s; check it, and --page-size",
               shown(offset_word), text_count(paging->page_size, "byte"));
    if (__builtin_mul_overflow(page, paging->page_size, &address) ||
        __builtin_add_overflow(address, offset, &address))
        refuse("page %s lies beyond 64 bits of address", shown(page_word));
    return address;
}

void work_pages(struct exercise *exercise)
{
    struct paging paging = paging_read(exercise);

    say(exercise, "A page has %s.", text_count(paging.page_size, "byte"));
    for (char **item = exercise->items; *item; item++) {
        char *word = *item;
        const char *page = strchr(word, ':') ? strsep(&word, ":") : NULL;
        uint64_t address = page ? join_address(exercise, &paging, page, word)
                                : exercise_number(exercise, "an address", word);
        unsigned radix = typed_radix(exercise, word);

        say(exercise, "\naddress %s%s", page ? text("%s:%s = ", page, word) : "",
            in_radix(radix, address));
        json_open(&exercise->json, NULL, '{');
        json_integer(&exercise->json, "address", address);
        paging_translate(exercise, &paging, address, radix);
        json_close(&exercise->json, '}');
    }
}
