/* Reads a starting state as the table prints it, and settles what the state leaves unsaid. */
#include "paging/start.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "common/arguments.h"
#include "common/quantity.h"

vtime_t start_read_time(const char *what, const char *word)
{
    const char *at = word;
    uint64_t time;

    if (!quantity_read_digits(&at, 10, &time) || *at || time > MAX_START_TIME)
        refuse("--start: %s is '%s', but a time is a whole number from 0 to %llu", what,
               shown(word), (unsigned long long)MAX_START_TIME);
    return time;
}

char *start_read_text(FILE *file, const char *name)
{
    struct source source;

    source_init(&source, file, name);
    source_next(&source);
    if (!source.is_last)
        refuse("%s is too long: a state, or a list of R bits, has at most 64 KiB", name);
    return source.start;
}

static _Noreturn void refuse_frame(const char *word)
{
    refuse("--start: cannot read '%s'; write a frame as the table does, with no space in it: > for "
           "the hand, the page, * for R=1, + for M=1, @ and the time of last use, = and the "
           "counter, as in '4* >5 6*+@20'; or . if it is empty",
           shown(word));
}

/* Reads the marks at AT, which follow the page's name in WORD. */
static void read_marks(struct start_page *page, const char *word, const char *at)
{
    while (*at) {
        char mark = *at++;
        size_t length = strspn(at, DIGITS);
        const char *digits = text("%.*s", (int)length, at);

        if (mark == '*' && !length && !page->referenced) {
            page->referenced = true;
        } else if (mark == '+' && !length && !page->modified) {
            page->modified = true;
        } else if (mark == '@' && length && !page->has_last_use) {
            page->has_last_use = true;
            page->last_use = start_read_time("a last use", digits);
        } else if (mark == '=' && length && !page->counter) {
            page->counter = digits;
        } else {
            refuse_frame(word);
        }
        at += length;
    }
}

struct start_page *start_add_frame(struct start *start, const char *word)
{
    const char *name = word + (*word == '>');
    size_t length = 0;

    if (start->frames++ == MAX_START_FRAMES)
        refuse("--start takes at most %d frames", MAX_START_FRAMES);
    if (strcmp(word, ".") == 0)
        return NULL;
    while (isalnum((unsigned char)name[length]) || name[length] == ':' || name[length] == '_')
        length++;
    if (length == 0)
        refuse_frame(word);

    struct start_page *page = &start->pages[start->count++];

    *page = (struct start_page){text("%.*s", (int)length, name), .frame = start->frames - 1,
                                .has_hand = *word == '>'};
    read_marks(page, word, name + length);
    return page;
}

/* Whether STATE names a file, or was surely meant to. A folder named 4 does not hide the page. */
static bool names_file(const char *state)
{
    const char *dot = strrchr(state, '.');
    struct stat status;

    return (stat(state, &status) == 0 && !S_ISDIR(status.st_mode)) || strchr(state, '/') ||
           (dot && isalpha((unsigned char)dot[1]));
}

/* Whether all COUNT pages have WHAT. It is refused that only some have, as HAVING do. */
static bool all_have(uint32_t having, uint32_t count, const char *what)
{
    if (having != 0 && having != count)
        refuse("--start gives %s for %" PRIu32 " of its %" PRIu32 " pages; give it for all of them",
               what, having, count);
    return having != 0;
}

static void note_what_is_given(struct start *start)
{
    uint32_t loaded = 0, used = 0, counters = 0;

    for (const struct start_page *page = start->pages; page < start->pages + start->count; page++) {
        if (page->has_hand && start->gives_hand)
            refuse("--start has more than one hand; put > before one page");
        if (page->has_hand)
            start->hand = page->frame;
        if (page->has_loaded && page->has_last_use && page->last_use < page->loaded)
            refuse("--start: page %s was last used at %" PRIu32 ", before it was loaded at %" PRIu32
                   "; see whether the two columns have changed places",
                   shown(page->name), page->last_use, page->loaded);
        start->gives_hand |= page->has_hand;
        start->gives_r |= page->referenced;
        start->now = MAX(start->now, MAX(page->loaded, page->last_use));
        loaded += page->has_loaded;
        used += page->has_last_use;
        counters += page->counter != NULL;
    }
    start->gives_loading = all_have(loaded, start->count, "the time of loading");
    start->gives_last_use = all_have(used, start->count, "the time of last use");
    start->gives_counters = all_have(counters, start->count, "a counter");
}

/* Sorts the pages by their times of loading, and those of one time from the hand on. */
static void sort_by_loading(struct start *start)
{
    struct start_page *sorted = allocate(start->count, sizeof(*sorted));
    uint32_t first = 0;

    while (start->pages[first].frame < start->hand)
        first++;
    for (uint32_t i = 0; i < start->count; i++) {
        struct start_page page = start->pages[(first + i) % start->count];
        uint32_t place = i;

        for (; place > 0 && sorted[place - 1].loaded > page.loaded; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = page;
    }
    start->pages = sorted;
    if (!start->gives_hand)
        start->hand = sorted[0].frame;
}

struct start *start_read(const char *state)
{
    struct start *start = allocate(1, sizeof(*start));
    size_t count;

    start->pages = allocate(MAX_START_FRAMES, sizeof(struct start_page));
    if (names_file(state))
        start_read_table(start, state);
    else
        for (char **word = arguments_split(state, " ,;\t\r\n", &count); *word; word++)
            if (**word)
                start_add_frame(start, *word);
    if (start->count == 0)
        refuse("--start has no page in it; for an empty memory, leave it out");
    note_what_is_given(start);
    sort_by_loading(start);
    return start;
}

void start_set_now(struct start *start, vtime_t now)
{
    if (now < start->now)
        refuse("--now %" PRIu32 " is before the time %" PRIu32 " in --start; give that or more",
               now, start->now);
    start->now = now;
}
