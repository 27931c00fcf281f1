/* Segmentation: pure, over one paged linear space as on the x86, or with a page table each. */
#include <string.h>

#include "translate/translate.h"

struct segment {
    uint64_t base, length;
    struct page_map *map; /* if it has a page table of its own */
};

static struct segment read_segment(const struct paging *paging, char *word)
{
    bool has_pages = strchr(word, '@');
    struct segment segment = {0};

    if (!has_pages && !strchr(word, '+'))
        refuse("--segments: cannot read '%s'; write BASE+LENGTH, as in 219+600, or "
               "LENGTH@FRAME/FRAME, as in 3000@5/9/-",
               shown(word));

    uint64_t first = arguments_number("--segments", strsep(&word, has_pages ? "@" : "+"));

    if (has_pages) {
        if (paging->map)
            refuse("these segments have page tables of their own, so leave --page-table out");
        segment.length = first;
        segment.map = paging_read_map(paging, "--segments", word, "/");
    } else {
        segment.base = first;
        segment.length = arguments_number("--segments", word);
        if (segment.length && segment.length - 1 > UINT64_MAX - segment.base)
            refuse("--segments: the segment at %" PRIu64 " ends beyond 64 bits of address", first);
    }
    return segment;
}

static void trap(struct exercise *exercise, const char *cause)
{
    json_string(&exercise->json, "trap", cause);
    json_string(&exercise->json, "physical", NULL);
}

static void follow(struct exercise *exercise, struct paging paging, const struct segment *segment,
                   uint64_t offset, const char *typed)
{
    bool is_paged =
        exercise_gave(exercise, EXERCISE_PAGE_SIZE) || paging.split.levels || paging.map;
    uint64_t sum = segment->base + offset;

    if (offset >= segment->length) {
        say(exercise, "  trap: the offset %" PRIu64 " is not below the length %" PRIu64, offset,
            segment->length);
        trap(exercise, "beyond the segment");
        return;
    }
    say(exercise, "  the offset %" PRIu64 " is below the length %" PRIu64, offset, segment->length);
    if (segment->map) {
        paging.map = segment->map;
    } else {
        say(exercise, "  %-10s = base %" PRIu64 " + %" PRIu64 " = %s",
            is_paged ? "linear" : "physical", segment->base, offset, like_typed(typed, sum));
        json_integer(&exercise->json, is_paged ? "linear" : "physical", sum);
    }
    if (is_paged || segment->map)
        paging_translate(exercise, &paging, sum, typed);
}

void work_segments(struct exercise *exercise)
{
    struct paging paging = paging_read(exercise);
    size_t count;
    char **words = arguments_split(exercise->settings[EXERCISE_SEGMENTS].text, ",;", &count);
    struct segment *segments = allocate(count, sizeof(*segments));

    for (size_t i = 0; i < count; i++)
        segments[i] = read_segment(&paging, words[i]);
    say(exercise, "The table has %s, numbered from 0.", text_count(count, "segment"));
    for (char **item = exercise->items; *item; item++) {
        char *typed = *item;

        if (!strchr(typed, ':'))
            refuse("cannot read '%s': an address here is SEGMENT:OFFSET, as in 0:430",
                   shown(typed));

        uint64_t number = arguments_number("a segment", strsep(&typed, ":"));
        uint64_t offset = arguments_number("an offset", typed);

        say(exercise, "\nsegment %" PRIu64 ", offset %s", number, like_typed(typed, offset));
        json_open(&exercise->json, NULL, '{');
        json_integer(&exercise->json, "segment", number);
        json_integer(&exercise->json, "segment_offset", offset);
        if (number < count) {
            follow(exercise, paging, &segments[number], offset, typed);
        } else {
            say(exercise, "  trap: there is no such segment");
            trap(exercise, "no such segment");
        }
        json_close(&exercise->json, '}');
    }
}
