/* First, best, worst and next fit, and the external fragmentation that they leave. */
#include "translate/translate.h"

#define MAX_HOLES 1000

enum fit { FIT_FIRST, FIT_BEST, FIT_WORST, FIT_NEXT };

static const struct {
    const char *name, *rule;
} fits[] = {
    {"first", "the first hole that is large enough"},
    {"best", "the smallest hole that is large enough"},
    {"worst", "the largest hole"},
    {"next", "the first hole that is large enough, looking from the last one used"},
};

struct holes {
    uint64_t *sizes;
    size_t count, last_used;
};

static const char *size_text(uint64_t size)
{
    return option_value_text(&(struct option){.kind = TAKES_SIZE}, size);
}

static struct holes read_holes(const struct exercise *exercise)
{
    struct holes holes = {0};
    char **words = arguments_split(exercise->settings[EXERCISE_HOLES].text, ",;", &holes.count);
    uint64_t total = 0;

    if (holes.count > MAX_HOLES)
        refuse("--holes takes at most %d holes", MAX_HOLES);
    holes.sizes = allocate(holes.count, sizeof(*holes.sizes));
    for (size_t i = 0; i < holes.count; i++) {
        holes.sizes[i] = arguments_number("--holes", words[i]);
        if (__builtin_add_overflow(total, holes.sizes[i], &total))
            refuse("--holes: together they are larger than 64 bits of address");
    }
    return holes;
}

/* The hole for REQUEST, or holes->count if none is large enough. Ties go to the first. */
static size_t find_hole(const struct holes *holes, enum fit fit, uint64_t request)
{
    size_t found = holes->count;

    for (size_t step = 0; step < holes->count; step++) {
        size_t at = (step + (fit == FIT_NEXT ? holes->last_used : 0)) % holes->count;
        uint64_t size = holes->sizes[at];

        if (size >= request &&
            (found == holes->count || (fit == FIT_BEST && size < holes->sizes[found]) ||
             (fit == FIT_WORST && size > holes->sizes[found])))
            found = at;
    }
    return found;
}

static void show_holes(const struct exercise *exercise, const struct holes *holes)
{
    uint64_t mark = memory_mark();

    fputs("    holes:", exercise->board);
    for (size_t i = 0; i < holes->count; i++)
        fprintf(exercise->board, " %s", size_text(holes->sizes[i]));
    fputc('\n', exercise->board);
    memory_release_since(mark);
}

static uint64_t free_in_all(const struct holes *holes)
{
    uint64_t total = 0;

    for (size_t i = 0; i < holes->count; i++)
        total += holes->sizes[i];
    return total;
}

/* Returns the hole that REQUEST went into, or holes->count if it waits. */
static size_t place(struct exercise *exercise, struct holes *holes, enum fit fit, uint64_t request)
{
    size_t at = find_hole(holes, fit, request);
    bool is_placed = at < holes->count;
    uint64_t size = is_placed ? holes->sizes[at] : 0, total = free_in_all(holes);

    if (is_placed) {
        holes->sizes[at] -= request;
        holes->last_used = at;
        say(exercise, "  %s goes in the hole of %s, and leaves %s", size_text(request),
            size_text(size), size_text(size - request));
        show_holes(exercise, holes);
    } else {
        say(exercise, "  %s waits: no hole is large enough%s", size_text(request),
            total < request ? ""
                            : text(", though %s is free in all. That is external fragmentation",
                                   size_text(total)));
    }
    if (exercise_gave(exercise, EXERCISE_OUTCOME))
        return at;
    json_open(&exercise->json, NULL, '{');
    json_string(&exercise->json, "fit", fits[fit].name);
    json_integer(&exercise->json, "request", request);
    json_integer_if(&exercise->json, "hole", is_placed, size);
    json_integer_if(&exercise->json, "index", is_placed, at);
    json_integer_if(&exercise->json, "left", is_placed, size - request);
    json_integer(&exercise->json, "free", free_in_all(holes));
    json_close(&exercise->json, '}');
    return at;
}

/* TAKEN holds what place() returned for each request. */
static void sum_up(struct exercise *exercise, const struct holes *holes, enum fit fit,
                   const size_t *taken)
{
    json_open(&exercise->json, NULL, '{');
    json_string(&exercise->json, "fit", fits[fit].name);
    json_open(&exercise->json, "holes_taken", '[');
    fputs("  holes taken, numbered from 0:", exercise->board);
    for (size_t i = 0; i < exercise->item_count; i++) {
        json_integer_if(&exercise->json, NULL, taken[i] < holes->count, taken[i]);
        if (taken[i] < holes->count)
            fprintf(exercise->board, " %zu", taken[i]);
        else
            fputs(" none", exercise->board);
    }
    fputc('\n', exercise->board);
    json_close(&exercise->json, ']');
    json_open(&exercise->json, "sizes_left", '[');
    for (size_t i = 0; i < holes->count; i++)
        json_integer(&exercise->json, NULL, holes->sizes[i]);
    json_close(&exercise->json, ']');
    json_close(&exercise->json, '}');
}

void work_holes(struct exercise *exercise)
{
    const struct setting *asked = &exercise->settings[EXERCISE_FIT];

    if (!exercise_gave(exercise, EXERCISE_HOLES))
        refuse("--fit needs --holes, as in --holes 100,500,200");
    if (asked->count > ARRAY_SIZE(fits))
        refuse("--fit: name each fit once");
    for (size_t i = 0; i < asked->count; i++) {
        enum fit fit = asked->values[i];
        struct holes holes = read_holes(exercise);
        size_t *taken = allocate(exercise->item_count, sizeof(*taken));

        say(exercise, "%s%s fit takes %s.", i ? "\n" : "", fits[fit].name, fits[fit].rule);
        show_holes(exercise, &holes);
        for (size_t item = 0; item < exercise->item_count; item++) {
            uint64_t request = arguments_number("a request", exercise->items[item]);

            if (request == 0)
                refuse("a request of 0 needs no hole; leave it out");
            taken[item] = place(exercise, &holes, fit, request);
        }
        if (exercise_gave(exercise, EXERCISE_OUTCOME))
            sum_up(exercise, &holes, fit, taken);
    }
}
